package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Bridges;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.event.DeliveryStatus;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.limits.Limits;
import io.sluice.gateway.metrics.Metrics;
import io.sluice.gateway.store.Settlement;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** One destination's queue, and the choice of what to send it next. Its verticle's thread alone touches it. */
final class Lane {
    /** Anything due later is left for the poll to find. */
    private static final long LONGEST_TIMER_MILLIS = 2000;

    record Tools(
            Vertx vertx,
            DeliveryVerticle.Shared shared,
            Claimer claimer,
            Courier courier,
            Recorder recorder,
            Limits limits) {}

    private final DestinationKey key;
    private final Tools tools;
    private final Deque<Held> fresh = new ArrayDeque<>();
    private final Deque<Held> claimed = new ArrayDeque<>();
    private final Breaker breaker;
    private final Pacer pacer;
    private final Alarm alarm;
    private boolean backlogsTurn;
    private boolean backlogDue;
    private boolean claiming;
    private boolean pumping;
    private int inFlight;
    /** What the queue was last checked against, and when that bridge was created. */
    private Bridges seen;

    private @Nullable Instant createdAt;
    private @Nullable Promise<Void> drained;

    Lane(DestinationKey key, Tools tools) {
        this.key = key;
        this.tools = tools;
        seen = tools.shared().config().get().bridges();
        createdAt = seen.standing(key.bridge()).createdAt();
        breaker = new Breaker(tools.vertx(), key, this::breakerChanged);
        pacer = new Pacer(tools.vertx(), tools.limits(), this::pump);
        alarm = new Alarm(tools.vertx(), () -> wakeIn(0));
    }

    void accept(Held held) {
        fresh.add(held);
        pump();
    }

    /** Hands a cancelled delivery back, and does not just drop it: it may have been retried, and claimed again, since. */
    void recall(UUID id) {
        for (Deque<Held> queue : List.of(fresh, claimed)) {
            queue.removeIf(held -> {
                boolean recalled = held.delivery().id().equals(id);
                if (recalled) {
                    settle(held, Settlement.returned(held.delivery()));
                }
                return recalled;
            });
        }
    }

    /** Notes that a delivery in PostgreSQL is due after so long. */
    void wakeIn(long millis) {
        if (millis <= 0) {
            backlogDue = true;
            pump();
        } else if (millis <= LONGEST_TIMER_MILLIS) {
            alarm.ringWithin(millis);
        }
    }

    /** Catches up with a reload and the clock. True when the destination has gone and nothing of it is left here. */
    boolean tickAndRetire() {
        Destination destination = tools.shared().config().get().bridges().find(key);
        if (destination != null) {
            // A slow rate_limit or a hanging attempt can keep a delivery from its turn for longer than max_age.
            fresh.removeIf(held -> expireIfTooOld(held, destination));
            claimed.removeIf(held -> expireIfTooOld(held, destination));
        }
        pump();
        boolean retired = inFlight == 0 && !claiming && destination == null;
        if (retired) {
            breaker.discard();
        }
        return retired;
    }

    void resetBreaker() {
        breaker.discard();
        wakeIn(0);
    }

    Future<Void> drain() {
        drained = Promise.promise();
        Future<Void> done = drained.future();
        pump();
        return done;
    }

    private void pump() {
        // An attempt that ends at once calls back into this; the loop further up the stack carries on for it.
        if (pumping) {
            return;
        }
        pumping = true;
        try {
            Destination destination = openDestination();
            if (destination == null) {
                handBack();
            } else {
                sendWhatFits(destination);
                claimIfRoom(destination);
            }
        } finally {
            pumping = false;
        }
    }

    /** Null while nothing may be sent. */
    private @Nullable Destination openDestination() {
        Bridges bridges = tools.shared().config().get().bridges();
        follow(bridges);
        Destination destination = bridges.find(key);
        if (destination == null || drained != null) {
            return null;
        }
        breaker.follow(destination.breaker(), destination.target().place());
        return bridges.holdOn(key) == null && !breaker.isOpen() ? destination : null;
    }

    /** What was queued for a deleted bridge has been cancelled, and must not go to a new one of its name. */
    private void follow(Bridges bridges) {
        if (!bridges.equals(seen)) {
            seen = bridges;
            Instant before = createdAt;
            createdAt = bridges.standing(key.bridge()).createdAt();
            if (!Objects.equals(before, createdAt)) {
                handBack();
            }
        }
    }

    private void sendWhatFits(Destination destination) {
        while (inFlight < destination.concurrency()
                && breaker.admits()
                && queued() > 0
                && pacer.tryPass(destination, Math.min(queued(), destination.concurrency() - inFlight))) {
            backlogsTurn = fresh.isEmpty() || (!backlogsTurn && !claimed.isEmpty());
            Held held = (backlogsTurn ? claimed : fresh).remove();
            if (!held.delivery().lease().valid()) {
                settle(held, Settlement.returned(held.delivery()));
            } else if (!expireIfTooOld(held, destination)) {
                send(held, destination);
            }
        }
    }

    private boolean expireIfTooOld(Held held, Destination destination) {
        Instant deadline = held.delivery().queuedAt().plus(destination.retries().maxAge());
        boolean tooOld = deadline.isBefore(Instant.now());
        if (tooOld) {
            settle(held, tools.courier().expire(held.delivery()));
        }
        return tooOld;
    }

    private void send(Held held, Destination destination) {
        inFlight++;
        tools.courier().attempt(held.delivery(), destination, breaker).onSuccess(settlement -> {
            inFlight--;
            settle(held, settlement);
            pump();
        });
    }

    private void settle(Held held, Settlement settlement) {
        tools.recorder().record(settlement, () -> {
            held.reservation().release();
            if (settlement.status() == DeliveryStatus.PENDING) {
                wakeIn(settlement.delayMillis());
            } else if (held.delivery().ordered()) {
                wakeIn(0);
            } else if (backlogDue) {
                pump();
            }
        });
    }

    private void handBack() {
        while (queued() > 0) {
            Held held = (claimed.isEmpty() ? fresh : claimed).remove();
            settle(held, Settlement.returned(held.delivery()));
        }
        if (drained != null && inFlight == 0) {
            drained.tryComplete();
        }
    }

    private void claimIfRoom(Destination destination) {
        // Claiming only once the queue runs low keeps each claim large.
        if (!backlogDue || claiming || !breaker.admits() || claimed.size() > 4 * destination.concurrency()) {
            return;
        }
        if (tools.shared().memory().roomToClaim(destination).deliveries() == 0
                || tools.shared().presence().lease() == null) {
            return;
        }
        claiming = true;
        backlogDue = false;
        tools.claimer()
                .claim(destination, breaker.isProbing() ? 1 : Integer.MAX_VALUE)
                .onSuccess(claim -> {
                    claiming = false;
                    claimed.addAll(claim.held());
                    wakeIn(claim.nextDueMillis());
                    pump();
                });
    }

    private int queued() {
        return fresh.size() + claimed.size();
    }

    private void breakerChanged(Metrics.BreakerState state) {
        tools.shared().metrics().breaker(key, state);
        tools.shared().memory().setClosed(key, state != Metrics.BreakerState.CLOSED);
        tools.vertx().runOnContext(ignored -> wakeIn(0));
    }
}
