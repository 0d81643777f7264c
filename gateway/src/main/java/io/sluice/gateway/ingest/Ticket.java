package io.sluice.gateway.ingest;

import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.EventStatus;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A submission on its way through a group commit, and what has been learned of each of its events. */
final class Ticket {
    final Outcome.Submission submission;
    final boolean charged;
    final long queuedNanos = System.nanoTime();
    final Promise<Outcome> reply = Promise.promise();
    /** How long each event's deliveries must wait, where the source defers what is over its limit. */
    final long[] delayMillis;
    /** The first event with the same key, for each event known to be a duplicate. */
    final Map<UUID, UUID> duplicates = new HashMap<>();

    /** That of the database before the write. Keys in Redis carry it, so that a restore or a failover forgets them. */
    @Nullable
    String incarnation;

    /** @param charged whether it counts toward the source's rate limit */
    Ticket(Outcome.Submission submission, boolean charged) {
        this.submission = submission;
        this.charged = charged;
        delayMillis = new long[submission.events().size()];
    }

    void acknowledge() {
        List<Outcome.Receipt> receipts = new ArrayList<>(submission.events().size());
        for (Outcome.Routed routed : submission.events()) {
            Event event = routed.event().event();
            UUID first = duplicates.get(event.id());
            receipts.add(
                    first == null
                            ? new Outcome.Receipt(event.id(), routed.event().status(), event.type())
                            : new Outcome.Receipt(first, EventStatus.DUPLICATE, event.type()));
        }
        reply.tryComplete(new Outcome.Stored(receipts, submission.batch(), submission.reply()));
    }
}
