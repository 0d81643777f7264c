package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.Bridges;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.delivery.DeliveryMemory;
import io.sluice.gateway.delivery.EventCopy;
import io.sluice.gateway.delivery.Held;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.fair.Share;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.store.Claims;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Delivery;
import io.sluice.gateway.store.EventWriter;
import io.sluice.gateway.store.Lease;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** The deliveries of one write: those leased to this node and kept in memory, and those left for a claim. */
final class Handover {
    /** Takes committed deliveries, and notice of those that wait in the database. */
    interface Recipient {
        void dispatch(List<Held> held, Collection<Claims.Due> due);
    }

    private final Bridges bridges;
    private final Presence presence;
    private final DeliveryMemory memory;
    private final Recipient recipient;
    private final Instant now;
    private final @Nullable Lease lease;
    private final List<Held> held = new ArrayList<>();
    private final Map<DestinationKey, Claims.Due> left = new HashMap<>();

    Handover(Bridges bridges, Presence presence, DeliveryMemory memory, Recipient recipient, Instant now) {
        this.bridges = bridges;
        this.presence = presence;
        this.memory = memory;
        this.recipient = recipient;
        this.now = now;
        lease = presence.lease();
    }

    /** @param deferredMillis how long the event is expected to wait for its source's rate limit; 0 if it need not */
    List<EventWriter.Queued> plan(Outcome.Routed routed, long deferredMillis) {
        Event event = routed.event().event();
        EventCopy copy = EventCopy.of(event);
        int size = (int) copy.amount();
        List<EventWriter.Queued> deliveries = new ArrayList<>(routed.routes().size());
        for (Decision.Route route : routed.routes()) {
            Destination destination = route.destination();
            UUID id = Ids.delivery(event.id(), deliveries.size() + 1);
            // Only the database knows whether an ordered delivery is at the head of its line.
            boolean ready = lease != null
                    && route.orderKey() == null
                    && deferredMillis == 0
                    && bridges.holdOn(destination.key()) == null;
            Share room = ready ? memory.holdNew(destination, copy) : null;
            if (room != null) {
                Delivery delivery =
                        new Delivery(id, destination.key(), size, 0, 0, now, false, requireNonNull(lease), 0);
                held.add(new Held(delivery, event, room));
            } else if (deferredMillis == 0) {
                left.computeIfAbsent(destination.key(), key -> new Claims.Due(key, 0));
            }
            deliveries.add(new EventWriter.Queued(
                    id, destination, size, deferredMillis, route.orderKey(), room == null ? null : lease));
        }
        return deliveries;
    }

    void complete(Set<UUID> duplicates) {
        List<Held> wanted = new ArrayList<>(held.size());
        for (Held delivery : held) {
            if (duplicates.contains(delivery.event().id())) {
                delivery.memory().release();
            } else {
                wanted.add(delivery);
            }
        }
        recipient.dispatch(wanted, left.values());
    }

    void cancel(Throwable cause) {
        held.forEach(delivery -> delivery.memory().release());
        if (!Database.causedByRows(cause)) {
            presence.lostDatabase(cause);
        }
        if (!held.isEmpty() && !Database.rolledBack(cause)) {
            presence.abandon(lease);
        }
    }
}
