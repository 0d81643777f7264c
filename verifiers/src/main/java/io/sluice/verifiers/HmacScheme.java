package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * How a sender signs with a shared key.
 *
 * @param prefix what stands before each digest; null accepts a bare digest, or one after the algorithm's name and "="
 * @param freshness null when the sender gives no timestamp
 */
public record HmacScheme(
        String header,
        HmacAlgorithm algorithm,
        Encoding encoding,
        @Nullable String prefix,
        SignedString signed,
        @Nullable Freshness freshness)
        implements Scheme {

    @Override
    public Verifier verifier(Setup setup) {
        return verifier(setup.secrets());
    }

    @Override
    public List<String> headers() {
        return List.of(header);
    }

    @Override
    public Optional<Signer> signer() {
        return Optional.of((request, secret, now) -> request.toBuilder()
                .header(header, requireNonNull(sign(secret, request.body()).get(header)))
                .build());
    }

    /** The header that signs a body, for a scheme that signs nothing else. */
    public Map<String, String> sign(String secret, byte[] body) {
        byte[] digest = new HmacKey(algorithm, secret.getBytes(UTF_8)).sign(List.of(body));
        return Map.of(header, requireNonNullElse(prefix, "") + encoding.encode(digest));
    }

    /** Accepts any signature in the header under any of the secrets, since both ends rotate. */
    public Verifier verifier(List<String> secrets) {
        return new HmacVerifier(
                this,
                secrets.stream()
                        .map(secret -> new HmacKey(algorithm, secret.getBytes(UTF_8)))
                        .toList());
    }
}
