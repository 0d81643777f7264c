package io.sluice.verifiers.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.verifiers.Encoding;
import io.sluice.verifiers.Fact;
import io.sluice.verifiers.HmacAlgorithm;
import io.sluice.verifiers.HmacKey;
import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Signer;
import io.sluice.verifiers.Verifier;
import io.sluice.verifiers.WebhookRequest;
import java.security.MessageDigest;
import java.security.PublicKey;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BiPredicate;
import java.util.stream.Stream;

/**
 * Standard Webhooks, v1 and v1a. The key decides the algorithm, never the request.
 *
 * @param prefix of the sender's own three headers; the other set is accepted too
 * @param bareSecretIsText whether a secret without "whsec_" is the key itself, and not its base64
 */
public record StandardWebhooksScheme(String prefix, boolean bareSecretIsText) implements Scheme {
    public static final StandardWebhooksScheme STANDARD = new StandardWebhooksScheme("webhook-", false);
    public static final StandardWebhooksScheme SVIX = new StandardWebhooksScheme("svix-", false);
    public static final StandardWebhooksScheme OPENAI = new StandardWebhooksScheme("webhook-", true);

    static final String SHARED_KEY = "whsec_";
    private static final String PUBLIC_KEY = "whpk_";

    /** Each Ed25519 signature costs a pass over the body, and a rotation needs two. */
    private static final int MAX_ASYMMETRIC_SIGNATURES = 8;

    /** The id that the signature covers, and never one from the other set of headers. */
    public Fact id() {
        return request -> request.header(prefixOf(request) + "id");
    }

    @Override
    public Verifier verifier(Setup setup) {
        return Checks.noticingWhiteSpace(setup, this::check);
    }

    @Override
    public List<String> headers() {
        return List.of(prefix + "signature");
    }

    @Override
    public Optional<Signer> signer() {
        return Optional.of((request, secret, now) -> {
            if (secret.strip().startsWith(PUBLIC_KEY)) {
                throw new IllegalArgumentException("a public key cannot sign");
            }
            String id = Objects.requireNonNullElse(
                    request.header(prefix + "id"),
                    "msg_" + UUID.randomUUID().toString().replace("-", ""));
            String timestamp = Objects.requireNonNullElse(
                    request.header(prefix + "timestamp"), Long.toString(now.getEpochSecond()));
            String signature = Encoding.BASE64.encode(sharedKey(secret).sign(signed(id, timestamp, request)));
            WebhookRequest stamped = Requests.withHeader(
                    Requests.withHeader(request, prefix + "id", id), prefix + "timestamp", timestamp);
            return Requests.withHeader(stamped, prefix + "signature", "v1," + signature);
        });
    }

    private Verifier check(Setup setup) {
        List<BiPredicate<List<byte[]>, String>> keys =
                setup.secrets().stream().map(this::matcher).toList();
        return (request, clock) -> {
            String used = prefixOf(request);
            String signatures = request.header(used + "signature");
            String id = request.header(used + "id");
            String timestamp = request.header(used + "timestamp");
            if (signatures == null) {
                return Checks.missingHeader(used + "signature");
            }
            if (id == null || timestamp == null) {
                return Checks.missingHeader(used + (id == null ? "id" : "timestamp"));
            }
            List<byte[]> signed = signed(id, timestamp, request);
            return keys.stream().anyMatch(key -> key.test(signed, signatures))
                    ? Checks.age(timestamp, setup, clock)
                    : Checks.mismatch();
        };
    }

    private BiPredicate<List<byte[]>, String> matcher(String secret) {
        if (!secret.strip().startsWith(PUBLIC_KEY)) {
            HmacKey key = sharedKey(secret);
            return (signed, header) -> {
                byte[] expected = key.sign(signed);
                return signatures(header, "v1,").anyMatch(signature -> MessageDigest.isEqual(expected, signature));
            };
        }
        PublicKey key = Encoding.BASE64
                .decode(secret.strip().substring(PUBLIC_KEY.length()))
                .flatMap(PublicKeys::ed25519)
                .orElseThrow(() -> new IllegalArgumentException("must be whpk_ followed by 32 bytes in base64"));
        return (signed, header) -> signatures(header, "v1a,")
                .limit(MAX_ASYMMETRIC_SIGNATURES)
                .anyMatch(signature -> PublicKeys.verifies("Ed25519", key, signed, signature));
    }

    private HmacKey sharedKey(String secret) {
        String text = secret.strip();
        if (text.startsWith("whsk_")) {
            throw new IllegalArgumentException(
                    "is the sender's private key; give its public key, which starts with whpk_");
        }
        boolean bare = !text.startsWith(SHARED_KEY);
        if (bare && bareSecretIsText) {
            return new HmacKey(HmacAlgorithm.SHA256, secret.getBytes(UTF_8));
        }
        return Encoding.BASE64
                .decode(bare ? text : text.substring(SHARED_KEY.length()))
                .filter(key -> key.length > 0)
                .map(key -> new HmacKey(HmacAlgorithm.SHA256, key))
                .orElseThrow(() ->
                        new IllegalArgumentException("must be whsec_ followed by base64, as the sender shows it"));
    }

    private String prefixOf(WebhookRequest request) {
        return Stream.of(prefix, "webhook-", "svix-")
                .filter(candidate -> request.header(candidate + "signature") != null)
                .findFirst()
                .orElse(prefix);
    }

    private static List<byte[]> signed(String id, String timestamp, WebhookRequest request) {
        return List.of((id + "." + timestamp + ".").getBytes(UTF_8), request.body());
    }

    private static Stream<byte[]> signatures(String header, String version) {
        return Arrays.stream(header.split(" "))
                .filter(entry -> entry.startsWith(version))
                .flatMap(entry -> Encoding.BASE64.decode(entry.substring(version.length())).stream());
    }
}
