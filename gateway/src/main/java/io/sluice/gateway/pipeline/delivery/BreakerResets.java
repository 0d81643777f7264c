package io.sluice.gateway.pipeline.delivery;

import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.pipeline.node.NodeStatus;
import io.sluice.gateway.pipeline.queue.rows.Rows;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.support.RecurringTask;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;

/** Carries an operator's reset of a breaker to every node. For one verticle. */
public final class BreakerResets {
    private static final String ADDRESS = "sluice.breaker-resets";
    private static final Duration POLL = Duration.ofMillis(500);
    private static final int ROWS_AT_A_TIME = 20_000;
    private static final int MOST_ROUNDS = 50;

    /** One that has had no attempt is waiting for its source's rate limit, and goes on waiting. */
    private static final String HURRY = """
    UPDATE pending SET due_at = now() WHERE id = ANY (ARRAY(
      SELECT id FROM pending
      WHERE tenant = $1 AND bridge = $2 AND destination = $3 AND lease IS NULL AND NOT parked
        AND due_at > now() AND attempts > 0
      LIMIT $4 FOR NO KEY UPDATE SKIP LOCKED))
    """;

    private record Reset(UUID id, DestinationKey destination) {}

    private final Database database;
    private Set<Reset> known = Set.of();

    public BreakerResets(Database database) {
        this.database = database;
    }

    /** Also makes the deliveries that are backing off due now, and counts those. */
    public Future<Integer> reset(DestinationKey destination) {
        return hurry(destination, MOST_ROUNDS)
                .compose(count ->
                        database.query("""
        INSERT INTO breaker_resets VALUES (gen_random_uuid(), now(), $1, $2, $3)
        ON CONFLICT (tenant, bridge, destination) DO UPDATE SET id = excluded.id, at = excluded.at
        """, Rows.arguments(destination)).map(count));
    }

    /** Tells the listener of each reset once, whichever node was asked for it. */
    public RecurringTask watch(Vertx vertx, NodeStatus nodeStatus, Consumer<DestinationKey> listener) {
        vertx.eventBus().localConsumer(ADDRESS, message -> poll(listener));
        Supplier<Future<?>> task = () -> nodeStatus.ifWritable(() -> poll(listener));
        return new RecurringTask(vertx, "look for breaker resets", POLL, 0, task).start();
    }

    /** Makes this node's watchers poll now. */
    public static void prompt(Vertx vertx) {
        vertx.eventBus().publish(ADDRESS, null);
    }

    private Future<?> poll(Consumer<DestinationKey> listener) {
        return database.list(
                        "SELECT id, tenant, bridge, destination FROM breaker_resets WHERE at > now() - interval '1 minute'",
                        Tuple.tuple(),
                        row -> new Reset(row.getUUID("id"), Rows.destination(row)))
                .onSuccess(recent -> {
                    recent.stream()
                            .filter(reset -> !known.contains(reset))
                            .map(Reset::destination)
                            .forEach(listener);
                    known = Set.copyOf(recent);
                });
    }

    private Future<Integer> hurry(DestinationKey destination, int rounds) {
        return database.query(HURRY, Rows.arguments(destination).addLong((long) ROWS_AT_A_TIME))
                .compose(rows -> rows.rowCount() == ROWS_AT_A_TIME && rounds > 1
                        ? hurry(destination, rounds - 1).map(rest -> rest + ROWS_AT_A_TIME)
                        : Future.succeededFuture(rows.rowCount()));
    }
}
