package io.sluice.verifiers.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.verifiers.Encoding;
import io.sluice.verifiers.ExactJson;
import io.sluice.verifiers.HmacAlgorithm;
import io.sluice.verifiers.HmacKey;
import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Signer;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.Verifier;
import java.util.List;
import java.util.Optional;
import java.util.stream.Collectors;

/** Adyen signs eight fields of each item of a standard webhook, and the whole body of any other. */
public final class AdyenScheme implements Scheme {
    private static final String HEADER = "hmacsignature";
    private static final String ITEMS = "notificationItems";
    private static final String ITEM = "NotificationRequestItem";
    private static final List<String> SIGNED_FIELDS = List.of(
            "/pspReference",
            "/originalReference",
            "/merchantAccountCode",
            "/merchantReference",
            "/amount/value",
            "/amount/currency",
            "/eventCode",
            "/success");

    @Override
    public Verifier verifier(Setup setup) {
        List<HmacKey> keys = setup.secrets().stream().map(AdyenScheme::key).toList();
        return (request, clock) -> {
            String overBody = request.header(HEADER);
            if (overBody != null && matches(keys, request.body(), overBody)) {
                return Verdict.passed();
            }
            JsonNode items = request.parsedBody().path(ITEMS);
            if (!items.isArray() || items.isEmpty()) {
                return overBody != null
                        ? Checks.mismatch()
                        : Checks.refuse("missing hmacsignature header, and there are no notificationItems");
            }
            return verifyEach(items, keys);
        };
    }

    @Override
    public List<String> headers() {
        return List.of(HEADER);
    }

    @Override
    public Optional<Signer> signer() {
        return Optional.of((request, secret, now) -> {
            HmacKey key = key(secret);
            JsonNode body = ExactJson.parse(request.body());
            if (!body.has(ITEMS)) {
                return Requests.withHeader(
                        Requests.withHeader(request, HEADER, sign(key, request.body())), "protocol", "HmacSHA256");
            }
            for (JsonNode wrapper : body.path(ITEMS)) {
                if (!(wrapper.path(ITEM) instanceof ObjectNode item)) {
                    throw new IllegalArgumentException("each of notificationItems must hold a " + ITEM);
                }
                ObjectNode data = item.path("additionalData") instanceof ObjectNode given
                        ? given
                        : item.putObject("additionalData");
                data.put("hmacSignature", sign(key, signed(item)));
            }
            return Requests.withJson(request, body);
        });
    }

    private static Verdict verifyEach(JsonNode items, List<HmacKey> keys) {
        for (int i = 0; i < items.size(); i++) {
            JsonNode item = items.path(i).path(ITEM);
            JsonNode signature = item.at("/additionalData/hmacSignature");
            if (!signature.isTextual()) {
                return Checks.refuse("missing hmacSignature in item " + (i + 1));
            }
            if (!matches(keys, signed(item), signature.asText())) {
                return Checks.refuse("the signature does not match in item " + (i + 1));
            }
        }
        return Verdict.passed();
    }

    private static byte[] signed(JsonNode item) {
        return SIGNED_FIELDS.stream()
                .map(item::at)
                // A list or an object must not pass for a value that was signed as empty.
                .map(value -> value.isContainerNode() ? value.toString() : value.asText(""))
                .collect(Collectors.joining(":"))
                .getBytes(UTF_8);
    }

    private static boolean matches(List<HmacKey> keys, byte[] signed, String presented) {
        return Encoding.BASE64
                .decode(presented)
                .filter(signature -> Checks.signedByAny(keys, List.of(signed), signature))
                .isPresent();
    }

    private static String sign(HmacKey key, byte[] signed) {
        return Encoding.BASE64.encode(key.sign(List.of(signed)));
    }

    private static HmacKey key(String secret) {
        return Encoding.HEX
                .decode(secret.strip())
                .filter(key -> key.length > 0)
                .map(key -> new HmacKey(HmacAlgorithm.SHA256, key))
                .orElseThrow(() -> new IllegalArgumentException("must be the HMAC key in hex, as Adyen shows it"));
    }
}
