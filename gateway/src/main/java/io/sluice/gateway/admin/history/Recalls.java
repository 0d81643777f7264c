package io.sluice.gateway.admin.history;

import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.event.DeliveryStatus;
import io.sluice.gateway.store.Cancellations;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Erasures;
import io.sluice.gateway.store.Lease;
import io.sluice.gateway.support.Recurring;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.List;

/** Keeps cancelled deliveries that a node holds in memory from being sent, and erased events' attempts from being kept. */
record Recalls(NodeParts node) {
    private static final Duration POLL = Duration.ofMillis(500);
    private static final int REST_FACTOR = 20;

    /** The polls end with the verticle that calls this. */
    void start() {
        Database database = node.databases().forQueries("recalls", 1, Duration.ofSeconds(10));
        Cancellations cancellations = new Cancellations(database);
        Erasures erasures = new Erasures(database);
        new Recurring(node.vertx(), "look for cancelled deliveries", POLL, 0, () -> {
                    Lease lease = node.presence().lease();
                    return lease == null || !node.presence().databaseWritable()
                            ? Future.succeededFuture()
                            : cancellations.collect(lease).onSuccess(node.dispatcher()::recall);
                })
                .start();
        new Recurring(
                        node.vertx(),
                        "scrub the attempts of erased events",
                        POLL.multipliedBy(2),
                        REST_FACTOR,
                        () -> node.presence().databaseWritable()
                                ? erasures.scrubLateAttempts()
                                : Future.succeededFuture())
                .start();
    }

    /** For those that this node cancelled, which it need not wait for its poll to hear of. */
    void cancelled(List<Cancellations.Cancelled> deliveries) {
        node.dispatcher().recall(deliveries);
        deliveries.forEach(
                delivery -> node.metrics().deliveriesEnded(delivery.destination(), DeliveryStatus.CANCELLED, 1));
    }
}
