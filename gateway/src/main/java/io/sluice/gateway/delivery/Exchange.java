package io.sluice.gateway.delivery;

import io.sluice.gateway.metrics.AttemptOutcome;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * What came of sending one request.
 *
 * @param status from 100 to 999; null when no reply came, or its status was not one
 * @param body the start of the reply
 * @param error null for a success
 * @param retryAfter zero when the destination asked for no wait
 */
record Exchange(
        AttemptOutcome outcome,
        @Nullable Integer status,
        byte[] body,
        @Nullable String error,
        Duration retryAfter) {

    static Exchange failed(AttemptOutcome outcome, String error) {
        return new Exchange(outcome, null, new byte[0], error, Duration.ZERO);
    }
}
