package io.sluice.gateway.ingest;

import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.fair.Overloaded;
import io.sluice.gateway.fair.Owner;
import io.sluice.gateway.fair.Workers;
import io.sluice.router.RuleBudget;
import io.vertx.core.Future;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;

/**
 * Chooses the thread for a request's rules. Most take microseconds, and run where they are. Those that turn out to take
 * longer are stopped, and run again on a worker. Threads may share it.
 */
final class RuleRunner {
    /** A bridge whose rules were just stopped skips the first try, or a flood of them would still fill the event loop. */
    private static final long COSTLY_FOR_NANOS = TimeUnit.SECONDS.toNanos(1);

    private final Workers workers;
    private final Map<BridgeKey, Long> costlyUntil = new ConcurrentHashMap<>();

    RuleRunner(Workers workers) {
        this.workers = workers;
    }

    /**
     * @param slow whether the step is known to be too slow for an event loop
     * @param step may be begun twice, so it must have no effects
     */
    Outcome run(Arrival arrival, boolean slow, Function<Arrival, Outcome> step) {
        if (RuleBudget.hasDeadline()) {
            return step.apply(arrival);
        }
        BridgeKey bridge = arrival.bridge().key();
        if (!slow && !arrival.message().heavy() && !isCostly(bridge)) {
            try {
                return RuleBudget.briefly(() -> step.apply(arrival));
            } catch (RuleBudget.TooSlow e) {
                costlyUntil.put(bridge, System.nanoTime() + COSTLY_FOR_NANOS);
            }
        }
        return onWorker(arrival.unparsed(), step);
    }

    private Outcome onWorker(Arrival arrival, Function<Arrival, Outcome> step) {
        return new Outcome.Waiting(() -> workers.receive(
                        Owner.of(arrival.bridge().key()),
                        arrival.message(),
                        arrival.config().server().maxBody(),
                        // A copy again, so that nothing which outlives the step keeps its tree.
                        () -> step.apply(arrival.unparsed()))
                .recover(cause -> cause instanceof Overloaded
                        ? Future.succeededFuture(Refusals.OVERLOADED)
                        : Future.failedFuture(cause)));
    }

    private boolean isCostly(BridgeKey bridge) {
        if (costlyUntil.isEmpty()) {
            return false;
        }
        long now = System.nanoTime();
        costlyUntil.values().removeIf(until -> until - now < 0);
        return costlyUntil.containsKey(bridge);
    }
}
