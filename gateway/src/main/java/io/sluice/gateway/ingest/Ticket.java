package io.sluice.gateway.ingest;

import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.fair.Owner;
import io.sluice.gateway.store.KeyClaim;
import io.vertx.core.Promise;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** A submission on its way through a group commit, and what has been learned of each of its events. */
final class Ticket {
    final Outcome.Submission submission;
    final boolean charged;
    final Promise<Outcome> reply = Promise.promise();
    /** See {@link WorkSize}. */
    final long work;

    /** How long each event is expected to wait, where the source defers what is over its limit; 0 if it need not. */
    final long[] deferredMillis;
    /** The first event with the same key, for each event known to be a duplicate. */
    final Map<UUID, UUID> duplicates = new HashMap<>();

    /** That of the database before the write. Keys in Redis carry it, so that a restore or a failover forgets them. */
    @Nullable
    String incarnation;

    /** After this it is too late to begin its write. */
    long waitsUntilNanos;

    /** Whether it is deferred without asking the limit, since earlier events are waiting. */
    boolean behindDeferred;

    /** @param charged whether it counts toward the source's rate limit */
    Ticket(Outcome.Submission submission, boolean charged) {
        this.submission = submission;
        this.charged = charged;
        deferredMillis = new long[submission.events().size()];
        long sum = 0;
        for (Outcome.Routed routed : submission.events()) {
            sum += routed.work();
        }
        work = sum;
    }

    Owner owner() {
        return Owner.of(submission.bridge().key());
    }

    /** The hashes of its idempotency keys. */
    List<UUID> keys() {
        return submission.events().stream()
                .map(routed -> routed.event().claim())
                .filter(Objects::nonNull)
                .map(KeyClaim::hash)
                .toList();
    }

    /** @param found the duplicates among all the events of the write */
    void committed(Map<UUID, UUID> found) {
        for (Outcome.Routed routed : submission.events()) {
            duplicates.compute(routed.event().event().id(), (id, known) -> found.get(id));
        }
        acknowledge();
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
