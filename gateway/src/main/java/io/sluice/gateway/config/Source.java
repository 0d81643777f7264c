package io.sluice.gateway.config;

import io.sluice.router.select.Selector;
import io.sluice.verifiers.Credentials;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.Response;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Who may send to a bridge, and how its requests are understood.
 *
 * @param sender null when the source has no provider
 * @param credentials those of the auth and the sender, worked out once
 * @param eventType null leaves it to the preset
 * @param response null leaves it to the preset
 */
public record Source(
        @Nullable Sender sender,
        Auth auth,
        Credentials credentials,
        @Nullable Selector eventType,
        @Nullable Idempotency idempotency,
        @Nullable RateLimit rateLimit,
        @Nullable Response response,
        List<String> aliases) {

    /**
     * An event whose key was seen within the window is a duplicate.
     *
     * @param key null leaves it to the preset
     */
    public record Idempotency(@Nullable Selector key, Duration window) {}

    public @Nullable String provider() {
        return sender == null ? null : sender.name();
    }

    public @Nullable Preset preset() {
        return sender instanceof Sender.Known known ? known.preset() : null;
    }
}
