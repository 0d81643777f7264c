package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Destination;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.store.Claims;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Delivery;
import io.sluice.gateway.store.Lease;
import io.sluice.gateway.support.Failures;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Fetches backlog for a verticle's lanes, one claim at a time and in the order asked. */
final class Claimer {
    private static final Logger LOG = LoggerFactory.getLogger(Claimer.class);
    private static final int MOST_DELIVERIES = 500;
    private static final long MOST_BYTES = 4 * 1024 * 1024;
    /** Keeps a lane from spinning on rows that are due, but that another node has locked. */
    private static final long AFTER_NOTHING_MILLIS = 10;

    /** @param nextDueMillis when more will be due */
    record Claim(List<Held> held, long nextDueMillis) {}

    private static final Claim NOTHING = new Claim(List.of(), Long.MAX_VALUE);

    private final Claims claims;
    private final Presence presence;
    private final MemoryShares memory;
    private final Deque<Runnable> waiting = new ArrayDeque<>();
    private boolean busy;

    Claimer(Claims claims, Presence presence, MemoryShares memory) {
        this.claims = claims;
        this.presence = presence;
        this.memory = memory;
    }

    /** Never fails: what could not be claimed is found again by the next poll. */
    Future<Claim> claim(Destination destination, int most) {
        Promise<Claim> promise = Promise.promise();
        waiting.add(() -> run(destination, most).onSuccess(claim -> {
            promise.complete(claim);
            Vertx.currentContext().runOnContext(ignored -> next());
        }));
        if (!busy) {
            next();
        }
        return promise.future();
    }

    private void next() {
        Runnable claim = waiting.poll();
        busy = claim != null;
        if (claim != null) {
            claim.run();
        }
    }

    private Future<Claim> run(Destination destination, int most) {
        Lease lease = presence.lease();
        MemoryShares.Room room = memory.roomToClaim(destination);
        int count = Math.min(Math.min(most, MOST_DELIVERIES), room.deliveries());
        if (lease == null || count == 0) {
            return Future.succeededFuture(NOTHING);
        }
        return claims.claim(destination, count, Math.min(room.bytes(), MOST_BYTES), lease)
                .compose(deliveries -> hold(destination.key(), deliveries, deliveries.size() == count))
                .otherwise(failure -> {
                    LOG.debug("Could not claim deliveries to {}: {}", destination.key(), Failures.describe(failure));
                    if (!Database.rolledBack(failure)) {
                        presence.abandon(lease);
                    }
                    return NOTHING;
                });
    }

    private Future<Claim> hold(DestinationKey destination, List<Delivery> deliveries, boolean full) {
        List<Held> held = deliveries.stream()
                .map(delivery -> new Held(delivery, memory.reserveClaimed(delivery)))
                .toList();
        if (full) {
            return Future.succeededFuture(new Claim(held, 0));
        }
        return claims.nextDue(destination)
                .otherwise(List.of())
                .map(next -> new Claim(
                        held,
                        next.isEmpty()
                                ? Long.MAX_VALUE
                                : Math.max(next.get(0).inMillis(), held.isEmpty() ? AFTER_NOTHING_MILLIS : 0)));
    }
}
