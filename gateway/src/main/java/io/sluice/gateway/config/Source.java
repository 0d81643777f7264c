package io.sluice.gateway.config;

import io.sluice.router.select.Selector;
import io.sluice.verifiers.Credentials;
import io.sluice.verifiers.Verifier;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Who may send to a bridge, and how its requests are understood.
 *
 * @param provider the preset's name, if there is one
 * @param credentials the verifier's, worked out once
 * @param sampleHeaders what a request with the given body needs in order to pass, where that gives no secret away
 */
public record Source(
        @Nullable String provider,
        Verifier verifier,
        Credentials credentials,
        @Nullable Selector eventType,
        @Nullable Idempotency idempotency,
        @Nullable RateLimit rateLimit,
        List<String> aliases,
        Function<byte[], Optional<Map<String, String>>> sampleHeaders) {

    /** An event whose key was seen within the window is a duplicate. */
    public record Idempotency(Selector key, Duration window) {}
}
