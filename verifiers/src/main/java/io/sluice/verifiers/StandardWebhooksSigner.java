package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Signs outgoing requests as the Standard Webhooks specification describes. Threads may share it. */
public final class StandardWebhooksSigner {
    private static final String PREFIX = "whsec_";

    private final List<HmacKey> keys;

    /** @throws IllegalArgumentException when a secret is not base64, with or without "whsec_" before it */
    public StandardWebhooksSigner(List<String> secrets) {
        keys = secrets.stream().map(StandardWebhooksSigner::key).toList();
    }

    /** The three webhook-* headers, with a signature for each secret. */
    public Map<String, String> headers(String id, Instant time, byte[] body) {
        String timestamp = Long.toString(time.getEpochSecond());
        List<byte[]> signed = List.of((id + "." + timestamp + ".").getBytes(UTF_8), body);
        String signatures = keys.stream()
                .map(key -> "v1," + Encoding.BASE64.encode(key.sign(signed)))
                .collect(Collectors.joining(" "));
        return Map.of("webhook-id", id, "webhook-timestamp", timestamp, "webhook-signature", signatures);
    }

    private static HmacKey key(String secret) {
        byte[] key = Encoding.BASE64
                .decode(secret.startsWith(PREFIX) ? secret.substring(PREFIX.length()) : secret)
                .filter(bytes -> bytes.length > 0)
                .orElseThrow(() -> new IllegalArgumentException(
                        "must be whsec_ followed by base64; make one with: echo whsec_$(openssl rand -base64 32)"));
        return new HmacKey(HmacAlgorithm.SHA256, key);
    }
}
