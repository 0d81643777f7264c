package io.sluice.gateway.pipeline.delivery;

import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.bridge.Bridges;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.model.bridge.Flow;
import io.sluice.gateway.pipeline.delivery.LaneStates.WaitReason;
import io.sluice.gateway.pipeline.queue.Settlement;
import io.sluice.gateway.platform.fair.Owner;
import io.sluice.gateway.platform.fair.Share;
import io.sluice.gateway.platform.redis.Limits;
import io.sluice.gateway.platform.support.LoopClock;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** One destination's queue on this node. It decides when to send the next delivery. Only its verticle's thread uses it. */
final class Lane {
    private static final int STARTS_IN_A_TURN = 16;
    private static final long LONGEST_GATHERING_MILLIS = 1000;

    private final DestinationKey key;
    private final Owner owner;
    private final LoopClock clock;
    private final Supplier<Bridges> configured;
    private final LaneTurns turns;
    private final AttemptRunner runner;
    private final LaneStates states;
    private final LaneQueue queue = new LaneQueue();
    private final LaneAttempts attempts;
    private final LaneBacklog backlog;
    private final LaneBatches batches;
    private final Breaker breaker;
    private final Pacer pacer;
    private final MemoryWait memoryWait;

    private boolean wantsTurn;

    private @Nullable WaitReason published;

    /** What the queue was last checked against, and when that bridge was created. */
    private Bridges seen;

    private @Nullable Instant createdAt;
    private int turn;
    private @Nullable Promise<Void> drained;

    Lane(
            DestinationKey key,
            LoopClock clock,
            Supplier<Bridges> configured,
            LaneTurns turns,
            DeliveryMemory memory,
            Claimer claimer,
            AttemptRunner runner,
            OutcomeRecorder recorder,
            Limits limits,
            BiFunction<DestinationKey, Runnable, Breaker> breakers,
            LaneStates states) {
        this.key = key;
        this.clock = clock;
        this.configured = configured;
        this.turns = turns;
        this.runner = runner;
        this.states = states;
        owner = Owner.of(key);
        seen = configured.get();
        createdAt = seen.standing(key.bridge()).createdAt();
        turn = turnIn(seen);
        backlog = new LaneBacklog(clock, memory, claimer, recorder, queue, this::wake);
        batches = new LaneBatches(clock, queue, backlog, this::wake);
        breaker = breakers.apply(key, () -> backlog.dueIn(0));
        pacer = new Pacer(clock, limits, this::wake);
        memoryWait = new MemoryWait(clock, this::wake);
        attempts = new LaneAttempts(owner, memory, memoryWait, runner, breaker, states, this);
    }

    void accept(LoadedDelivery held) {
        follow(configured.get());
        if (held.delivery().turn() != turn) {
            backlog.handBack(held);
        } else if (states.replies().isAwaited(held.delivery().id())) {
            queue.addUrgent(held);
        } else {
            queue.addFresh(held);
        }
        wake();
    }

    /** Hands a cancelled delivery back, and does not just drop it: it may have been retried, and claimed again, since. */
    void recall(UUID id) {
        attempts.abandon(delivery -> delivery.id().equals(id));
        backlog.abandon(delivery -> delivery.id().equals(id));
        queue.removeIf(held -> held.delivery().id().equals(id) && backlog.handBack(held));
    }

    /** Notes that a delivery in PostgreSQL is due after so long. */
    void wakeIn(long millis) {
        Destination destination = configured.get().find(key);
        Flow.Batch batch = destination == null || destination.orderBy() == null
                ? null
                : destination.flow().batch();
        // A claim takes only those of a key that are there already, so ordered deliveries gather in the database first.
        backlog.dueIn(batch == null ? millis : millis + Math.min(batch.maxWait().toMillis(), LONGEST_GATHERING_MILLIS));
    }

    /** Catches up with a reload and the clock. True when the destination has gone and nothing of it is left here. */
    boolean tickAndRetire() {
        Destination destination = configured.get().find(key);
        if (destination != null) {
            // A slow rate_limit or a hanging attempt can keep a delivery from its turn for longer than max_age.
            Instant now = clock.now();
            queue.removeIf(held -> dropIfStale(held, destination, now));
        }
        if (openDestination() == null) {
            close();
        } else if (queue.size() > 0 || backlog.isDue()) {
            wake();
        }
        boolean retired = attempts.inFlight() == 0 && !backlog.isClaiming() && destination == null;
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
        close();
        return drained.future();
    }

    /** Starts a few attempts, and asks for another turn if there may be more. */
    void takeTurn() {
        wantsTurn = false;
        Destination destination = openDestination();
        if (destination == null) {
            close();
            return;
        }
        int started = 0;
        while (started < STARTS_IN_A_TURN && startNext(destination)) {
            started++;
        }
        if (started == STARTS_IN_A_TURN) {
            wake();
        }
        // Claiming only once the queue runs low keeps each claim large.
        boolean wantsMore = breaker.admits()
                && queue.claimedSize()
                        <= Math.max(
                                4 * destination.concurrency(),
                                2 * destination.flow().eventsAtOnce());
        backlog.claimIfDue(destination, !wantsMore ? 0 : breaker.isProbing() ? 1 : Integer.MAX_VALUE);
        publish(waitOf(destination));
    }

    boolean maySend() {
        return openDestination() != null;
    }

    /** The request did not fit in memory, so the attempt was not made. */
    void putBack(LoadedDelivery held) {
        pacer.returnPermit();
        queue.putBack(held);
        wake();
    }

    void ended(Settlement settlement, Share ofEvent, @Nullable Share ofAttempt) {
        backlog.settle(settlement, ofEvent, ofAttempt);
        // Otherwise a turn would find nothing to start, claim, report or close.
        if (queue.size() > 0 || backlog.isDue() || backlog.lacksMemory() || published != null || drained != null) {
            wake();
        }
    }

    private void wake() {
        if (!wantsTurn) {
            wantsTurn = true;
            turns.add(owner, this);
        }
    }

    /** Null while nothing may be sent. */
    private @Nullable Destination openDestination() {
        Bridges bridges = configured.get();
        follow(bridges);
        Destination destination = bridges.find(key);
        if (destination == null || drained != null) {
            return null;
        }
        breaker.follow(destination.breaker(), destination.target().place());
        return bridges.holdOn(key) == null
                        && !breaker.isOpen()
                        && !destination.target().isPulled()
                ? destination
                : null;
    }

    /** What was queued for a deleted bridge, or for a renamed destination, must not go to a new one of its name. */
    private void follow(Bridges bridges) {
        if (!bridges.equals(seen)) {
            seen = bridges;
            Instant before = createdAt;
            createdAt = bridges.standing(key.bridge()).createdAt();
            int turnBefore = turn;
            turn = turnIn(bridges);
            if (!Objects.equals(before, createdAt) || turn != turnBefore) {
                backlog.disownClaim();
                close();
            }
        }
    }

    private int turnIn(Bridges bridges) {
        Destination destination = bridges.find(key);
        return destination == null ? -1 : destination.naming().turn();
    }

    /** False when nothing more can be done now. */
    private boolean startNext(Destination destination) {
        int free = destination.concurrency() - attempts.inFlight();
        Flow.Batch batch = destination.flow().batch();
        if (batch != null && free > 0 && queue.size() > 0 && breaker.admits()) {
            return startBatch(destination, batch);
        }
        if (free <= 0
                || queue.size() == 0
                || !breaker.admits()
                || !pacer.hasPermit(destination, Math.min(queue.size(), free))) {
            memoryWait.cancel();
            return false;
        }
        if (dropIfStale(queue.peek(), destination, clock.now())) {
            queue.drop();
            return true;
        }
        Share room = attempts.reserveMemory(queue.peek().requestBytes());
        if (room == null) {
            return false;
        }

        pacer.usePermit();
        attempts.start(queue.take(), destination, room);
        return true;
    }

    private boolean startBatch(Destination destination, Flow.Batch policy) {
        long bytes = batches.sizeIfReady(destination, policy);
        if (bytes < 0 || !pacer.hasPermit(destination, 1)) {
            memoryWait.cancel();
            return false;
        }
        Share room = attempts.reserveMemory(bytes);
        if (room == null) {
            return false;
        }
        Instant now = clock.now();
        List<LoadedDelivery> batch = batches.take(destination, policy, held -> dropIfStale(held, destination, now));
        if (batch.isEmpty()) {
            room.release();
        } else {
            pacer.usePermit();
            attempts.startBatch(batch, destination, room, fitted -> batches.sent(batch.size(), fitted));
        }
        return true;
    }

    /** Ends or hands back a delivery that must not be sent, and says whether it was one. */
    private boolean dropIfStale(LoadedDelivery held, Destination destination, Instant now) {
        if (!held.delivery().lease().valid()) {
            return backlog.handBack(held);
        }
        boolean tooOld =
                held.delivery().queuedAt().plus(destination.retries().maxAge()).isBefore(now);
        if (tooOld) {
            Settlement expired = Settlement.expired(held.delivery());
            runner.ended(expired);
            backlog.settle(expired, held.memory(), null);
        }
        return tooOld;
    }

    /** Lets go of everything that has not been sent. */
    private void close() {
        queue.removeIf(backlog::handBack);
        attempts.abandon(delivery -> true);
        backlog.abandon(delivery -> true);
        memoryWait.cancel();
        backlog.stopWaiting();
        publish(null);
        if (drained != null && attempts.inFlight() == 0) {
            drained.tryComplete();
        }
    }

    private @Nullable WaitReason waitOf(Destination destination) {
        if (memoryWait.isWaiting() || (backlog.lacksMemory() && attempts.inFlight() < destination.concurrency())) {
            return WaitReason.MEMORY;
        }
        if (attempts.isPreparing()) {
            return WaitReason.TRANSFORMATION;
        }
        if (queue.size() == 0) {
            return null;
        }
        return attempts.inFlight() >= destination.concurrency()
                ? WaitReason.CONCURRENCY
                : pacer.isWaiting()
                        ? WaitReason.RATE_LIMIT
                        : destination.flow().batch() != null && batches.isFilling() ? WaitReason.BATCH : null;
    }

    private void publish(@Nullable WaitReason wait) {
        if (wait != published) {
            published = wait;
            states.setWait(key, wait);
        }
    }
}
