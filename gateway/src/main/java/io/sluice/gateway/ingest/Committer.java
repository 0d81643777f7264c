package io.sluice.gateway.ingest;

import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.EventWriter;
import io.sluice.gateway.store.WorkSize;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Writes a batch and answers its senders. For one verticle. */
final class Committer {
    /** One event of a request. */
    private record Item(Ticket ticket, int index) {
        Outcome.Routed routed() {
            return ticket.submission.events().get(index);
        }
    }

    private final EventWriter writer;
    private final Supplier<Handover> handovers;

    /** @param handovers gives a new one for each write */
    Committer(EventWriter writer, Supplier<Handover> handovers) {
        this.writer = writer;
        this.handovers = handovers;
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
        Handover handover = handovers.get();
        List<Supplier<List<EventWriter.Entry>>> statements = new ArrayList<>(1);
        for (List<Item> items : split(batch)) {
            statements.add(() -> entries(items, handover));
        }
        return Future.succeededFuture(statements)
                .compose(writer::writeAll)
                .onFailure(handover::cancel)
                .map(duplicates -> {
                    handover.complete(duplicates.keySet());
                    batch.forEach(ticket -> ticket.committed(duplicates));
                    return batch;
                });
    }

    /** Into the work of one statement each. */
    private static List<List<Item>> split(List<Ticket> batch) {
        List<List<Item>> parts = new ArrayList<>(1);
        List<Item> part = new ArrayList<>(batch.size());
        long work = 0;
        for (Ticket ticket : batch) {
            // A group of requests is never more than one statement's work, so only a large one is measured.
            boolean large = ticket.work > WorkSize.MOST_AT_ONCE;
            for (int i = 0; i < ticket.submission.events().size(); i++) {
                Item item = new Item(ticket, i);
                work += large ? item.routed().work() : 0;
                if (work > WorkSize.MOST_AT_ONCE && !part.isEmpty()) {
                    parts.add(part);
                    part = new ArrayList<>();
                    work = item.routed().work();
                }
                part.add(item);
            }
        }
        parts.add(part);
        return parts;
    }

    private static List<EventWriter.Entry> entries(List<Item> items, Handover handover) {
        List<EventWriter.Entry> entries = new ArrayList<>(items.size());
        for (Item item : items) {
            Outcome.Routed routed = item.routed();
            UUID first = item.ticket.duplicates.get(routed.event().event().id());
            entries.add(new EventWriter.Entry(
                    routed.event(),
                    first,
                    first == null ? handover.plan(routed, item.ticket.deferredMillis[item.index]) : List.of()));
        }
        return entries;
    }
}
