package io.sluice.gateway.pipeline.queue;

import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.FailedBefore;
import io.sluice.gateway.model.Ids;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A pending delivery that this node has leased. Immutable, so verticles may share it.
 *
 * @param turn which holder of the destination's name it is for. Its id has the one that it was planned for, before any move
 * @param size the memory that its event takes, as far as that was known when it was queued
 * @param attempts how many have been made
 * @param attemptsBefore how many of those came before an operator's retry, and so no longer count
 * @param follows the delivery of the same key and claim that must be delivered first; null if it may be sent now
 * @param claim which claim took it; 0 when it was leased as it was stored
 * @param place null unless it was stored in an open batch
 * @param failedBefore null unless it is a dead letter
 */
public record Delivery(
        UUID id,
        DestinationKey destination,
        int turn,
        int size,
        int attempts,
        int attemptsBefore,
        Instant queuedAt,
        boolean ordered,
        @Nullable UUID follows,
        Lease lease,
        long claim,
        @Nullable BatchPlace place,
        @Nullable FailedBefore failedBefore) {

    public UUID eventId() {
        return Ids.eventOf(id);
    }
}
