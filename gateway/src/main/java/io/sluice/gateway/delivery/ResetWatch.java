package io.sluice.gateway.delivery;

import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.store.live.BreakerResets;
import io.sluice.gateway.support.Recurring;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.Set;
import java.util.function.Consumer;

/** Notices each reset of a breaker once, whichever node was asked for it. For one verticle. */
public final class ResetWatch {
    private static final String ADDRESS = "sluice.breaker-resets";
    private static final Duration POLL = Duration.ofMillis(500);

    private final BreakerResets resets;
    private final Consumer<DestinationKey> listener;
    private Set<BreakerResets.Reset> known = Set.of();

    private ResetWatch(BreakerResets resets, Consumer<DestinationKey> listener) {
        this.resets = resets;
        this.listener = listener;
    }

    static Recurring start(Vertx vertx, BreakerResets resets, Presence presence, Consumer<DestinationKey> listener) {
        ResetWatch watch = new ResetWatch(resets, listener);
        vertx.eventBus().localConsumer(ADDRESS, message -> watch.look());
        return new Recurring(
                        vertx,
                        "look for breaker resets",
                        POLL,
                        0,
                        () -> presence.databaseWritable() ? watch.look() : Future.succeededFuture())
                .start();
    }

    /** Has this node look now. */
    public static void prompt(Vertx vertx) {
        vertx.eventBus().publish(ADDRESS, null);
    }

    private Future<?> look() {
        return resets.recent().onSuccess(recent -> {
            recent.stream()
                    .filter(reset -> !known.contains(reset))
                    .map(BreakerResets.Reset::destination)
                    .forEach(listener);
            known = Set.copyOf(recent);
        });
    }
}
