package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.Bridges;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.delivery.Dispatcher;
import io.sluice.gateway.delivery.Held;
import io.sluice.gateway.delivery.MemoryShares;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.store.Claims;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Delivery;
import io.sluice.gateway.store.EventWriter;
import io.sluice.gateway.store.Lease;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a batch, answers its senders, and hands its deliveries on. For one verticle. */
final class Committer {
    private final Supplier<Config> config;
    private final EventWriter writer;
    private final Presence presence;
    private final MemoryShares memory;
    private final Dispatcher dispatcher;

    Committer(
            Supplier<Config> config,
            EventWriter writer,
            Presence presence,
            MemoryShares memory,
            Dispatcher dispatcher) {
        this.config = config;
        this.writer = writer;
        this.presence = presence;
        this.memory = memory;
        this.dispatcher = dispatcher;
    }

    /** Gives the tickets that were committed. It fails only when the database does. */
    Future<List<Ticket>> commit(List<Ticket> batch) {
        if (batch.isEmpty()) {
            return Future.succeededFuture(batch);
        }
        return write(batch)
                .recover(cause -> Database.causedByRows(cause) ? isolate(batch, cause) : Future.failedFuture(cause));
    }

    /** One bad row must not fail its neighbours, so the batch is halved until it stands alone. */
    private Future<List<Ticket>> isolate(List<Ticket> batch, Throwable cause) {
        if (batch.size() == 1) {
            batch.get(0).reply.tryComplete(Refusals.notStored(cause));
            return Future.succeededFuture(List.of());
        }
        int half = batch.size() / 2;
        return commit(batch.subList(0, half))
                .compose(first -> commit(batch.subList(half, batch.size()))
                        .map(second ->
                                Stream.concat(first.stream(), second.stream()).toList()));
    }

    private Future<List<Ticket>> write(List<Ticket> batch) {
        Handover handover = new Handover(config.get().bridges(), presence.lease());
        List<EventWriter.Entry> entries = new ArrayList<>(batch.size());
        for (Ticket ticket : batch) {
            for (int i = 0; i < ticket.delayMillis.length; i++) {
                Outcome.Routed routed = ticket.submission.events().get(i);
                UUID first = ticket.duplicates.get(routed.event().event().id());
                entries.add(new EventWriter.Entry(
                        routed.event(),
                        first,
                        first == null ? handover.plan(routed, ticket.delayMillis[i]) : List.of()));
            }
        }
        return writer.write(entries).onFailure(handover::cancel).map(duplicates -> {
            handover.complete(duplicates.keySet());
            for (Ticket ticket : batch) {
                for (Outcome.Routed routed : ticket.submission.events()) {
                    UUID id = routed.event().event().id();
                    ticket.duplicates.compute(id, (key, known) -> duplicates.get(id));
                }
                ticket.acknowledge();
            }
            return batch;
        });
    }

    /** The deliveries of one write: those leased to this node and kept in memory, and those left for a claim. */
    private final class Handover {
        private final Bridges bridges;
        private final @Nullable Lease lease;
        private final Instant now = Instant.now();
        private final List<Held> held = new ArrayList<>();
        private final Map<DestinationKey, Claims.Due> left = new HashMap<>();

        Handover(Bridges bridges, @Nullable Lease lease) {
            this.bridges = bridges;
            this.lease = lease;
        }

        List<EventWriter.Queued> plan(Outcome.Routed routed, long delayMillis) {
            Event event = routed.event().event();
            int size = event.message().body().length;
            List<EventWriter.Queued> deliveries =
                    new ArrayList<>(routed.routes().size());
            for (Decision.Route route : routed.routes()) {
                Destination destination = route.destination();
                UUID id = Ids.delivery(event.id(), deliveries.size() + 1);
                // Only the database knows whether an ordered delivery is at the head of its line.
                boolean ready = lease != null
                        && route.orderKey() == null
                        && delayMillis == 0
                        && bridges.holdOn(destination.key()) == null;
                MemoryShares.Reservation room = ready ? memory.reserveFresh(destination, size) : null;
                if (room == null) {
                    left.putIfAbsent(destination.key(), new Claims.Due(destination.key(), delayMillis));
                } else {
                    held.add(new Held(
                            new Delivery(id, destination.key(), event, 0, 0, now, false, requireNonNull(lease)), room));
                }
                deliveries.add(new EventWriter.Queued(
                        id, destination, size, delayMillis, route.orderKey(), room == null ? null : lease));
            }
            return deliveries;
        }

        void complete(Set<UUID> duplicates) {
            List<Held> wanted = new ArrayList<>(held.size());
            for (Held delivery : held) {
                if (duplicates.contains(delivery.delivery().event().id())) {
                    delivery.reservation().release();
                } else {
                    wanted.add(delivery);
                }
            }
            dispatcher.dispatch(wanted, left.values());
        }

        void cancel(Throwable cause) {
            held.forEach(delivery -> delivery.reservation().release());
            if (!Database.causedByRows(cause)) {
                presence.lostDatabase(cause);
            }
            if (!held.isEmpty() && !Database.rolledBack(cause)) {
                presence.abandon(lease);
            }
        }
    }
}
