package io.sluice.gateway.store;

import io.sluice.gateway.event.Attempt;
import io.sluice.gateway.event.DeliveryStatus;
import java.time.Instant;
import org.jspecify.annotations.Nullable;

/**
 * What has become of a delivery that this node held.
 *
 * @param attempt null when none was made
 * @param delayMillis until a delivery that is still pending is due
 */
public record Settlement(
        Delivery delivery,
        DeliveryStatus status,
        Instant at,
        @Nullable Attempt attempt,
        @Nullable String error,
        long delayMillis) {

    public static Settlement after(Delivery delivery, Attempt attempt, DeliveryStatus status, long delayMillis) {
        return new Settlement(delivery, status, attempt.startedAt(), attempt, attempt.error(), delayMillis);
    }

    /** Ended on purpose, by the attempt's own decision to send nothing. */
    public static Settlement cancelled(Delivery delivery, Attempt attempt) {
        return after(delivery, attempt, DeliveryStatus.CANCELLED, 0);
    }

    /** Back to the database untried, keeping its place in the queue. */
    public static Settlement returned(Delivery delivery) {
        return new Settlement(delivery, DeliveryStatus.PENDING, Instant.now(), null, null, 0);
    }

    public static Settlement expired(Delivery delivery) {
        return new Settlement(delivery, DeliveryStatus.FAILED, Instant.now(), null, Backlog.EXPIRED, 0);
    }
}
