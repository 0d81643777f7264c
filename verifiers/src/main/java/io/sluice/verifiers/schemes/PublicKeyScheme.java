package io.sluice.verifiers.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.verifiers.Encoding;
import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Verifier;
import java.security.PublicKey;
import java.util.List;
import java.util.function.Function;

/** A signature over a timestamp and then the body, made with the sender's private key. */
public record PublicKeyScheme(
        String header,
        String timestampHeader,
        String algorithm,
        Encoding encoding,
        Function<String, PublicKey> keyReader)
        implements Scheme {
    public static final Scheme DISCORD = new PublicKeyScheme(
            "X-Signature-Ed25519",
            "X-Signature-Timestamp",
            "Ed25519",
            Encoding.HEX,
            text -> Encoding.HEX
                    .decode(text.strip())
                    .flatMap(PublicKeys::ed25519)
                    .orElseThrow(
                            () -> new IllegalArgumentException("must be the application's public key: 64 hex digits")));

    public static final Scheme SENDGRID = new PublicKeyScheme(
            "X-Twilio-Email-Event-Webhook-Signature",
            "X-Twilio-Email-Event-Webhook-Timestamp",
            "SHA256withECDSA",
            Encoding.BASE64,
            text -> PublicKeys.fromText("EC", text)
                    .orElseThrow(() -> new IllegalArgumentException(
                            "must be the webhook's verification key: an ECDSA public key in base64")));

    @Override
    public Verifier verifier(Setup setup) {
        List<PublicKey> keys = setup.secrets().stream().map(keyReader).toList();
        return (request, clock) -> {
            String presented = request.header(header);
            String timestamp = request.header(timestampHeader);
            if (presented == null || timestamp == null) {
                return Checks.missingHeader(presented == null ? header : timestampHeader);
            }
            List<byte[]> signed = List.of(timestamp.getBytes(UTF_8), request.body());
            return encoding.decode(presented)
                    .filter(signature ->
                            keys.stream().anyMatch(key -> PublicKeys.verifies(algorithm, key, signed, signature)))
                    .map(signature -> Checks.age(timestamp, setup, clock))
                    .orElseGet(Checks::mismatch);
        };
    }

    @Override
    public List<String> headers() {
        return List.of(header);
    }
}
