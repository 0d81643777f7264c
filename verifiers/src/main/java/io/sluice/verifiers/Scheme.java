package io.sluice.verifiers;

import java.util.List;
import java.util.Optional;

/** One way of proving who sent a request. */
public interface Scheme {
    /** @throws IllegalArgumentException saying, without quoting it, why a secret or a setting cannot be used */
    Verifier verifier(Setup setup);

    /** The headers that mark a request as signed this way. */
    default List<String> headers() {
        return List.of();
    }

    /** Empty when a signature takes a private key, which only the sender has. */
    default Optional<Signer> signer() {
        return Optional.empty();
    }
}
