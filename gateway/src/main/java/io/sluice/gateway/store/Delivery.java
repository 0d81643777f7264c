package io.sluice.gateway.store;

import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.event.Event;
import java.time.Instant;
import java.util.UUID;

/**
 * A pending delivery that this node holds in memory. Immutable, so verticles may share it.
 *
 * @param attempts how many have been made
 * @param attemptsBefore how many of those came before an operator's retry, and so no longer count
 */
public record Delivery(
        UUID id,
        DestinationKey destination,
        Event event,
        int attempts,
        int attemptsBefore,
        Instant queuedAt,
        boolean ordered,
        Lease lease) {
    public int size() {
        return event.message().body().length;
    }
}
