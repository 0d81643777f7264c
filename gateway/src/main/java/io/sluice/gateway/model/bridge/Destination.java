package io.sluice.gateway.model.bridge;

import io.sluice.gateway.destination.Shape;
import io.sluice.gateway.destination.Target;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.RateLimit;
import io.sluice.router.route.Criteria;
import io.sluice.router.select.Selector;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** A receiver of a bridge's events, with its delivery and retry settings. */
public record Destination(
        DestinationKey key,
        Lineage.Naming naming,
        Target target,
        Criteria criteria,
        Shape shape,
        @Nullable Selector orderBy,
        boolean enabled,
        boolean paused,
        Duration timeout,
        RetryPolicy retries,
        int concurrency,
        @Nullable RateLimit rateLimit,
        BreakerPolicy breaker,
        Flow flow) {

    /** The breaker opens after so many failures in a row, and lets one attempt through after the cool-down. */
    public record BreakerPolicy(int failures, Duration coolDown) {}

    public Destination withDeadLetter(String name) {
        return with(naming, new Flow(flow.delay(), flow.debounce(), flow.batch(), name));
    }

    Destination with(Lineage.Naming other) {
        return with(other, flow);
    }

    private Destination with(Lineage.Naming otherNaming, Flow otherFlow) {
        return new Destination(
                key,
                otherNaming,
                target,
                criteria,
                shape,
                orderBy,
                enabled,
                paused,
                timeout,
                retries,
                concurrency,
                rateLimit,
                breaker,
                otherFlow);
    }
}
