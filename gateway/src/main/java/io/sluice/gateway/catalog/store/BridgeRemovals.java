package io.sluice.gateway.catalog.store;

import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.pipeline.queue.OpenBatches;
import io.sluice.gateway.pipeline.queue.rows.Rows;
import io.sluice.gateway.platform.postgres.Database;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** Cancels the pending deliveries of deleted bridges. Any node may do it, and at the same time. For one thread. */
public record BridgeRemovals(Database database) {
    public static final int BATCH = 5000;
    private static final String REASON = "its bridge was deleted";

    /** The removal is locked meanwhile. A name is used again only once that row is gone, so no new delivery is hit. */
    private static final String CANCEL = """
        WITH cancelled AS (
          DELETE FROM pending WHERE id = ANY (ARRAY(
            SELECT id FROM pending
            WHERE tenant = $1 AND bridge = $2
              AND EXISTS (SELECT FROM bridge_removals WHERE tenant = $1 AND bridge = $2 FOR SHARE)
            LIMIT $3 FOR UPDATE SKIP LOCKED))
          RETURNING *
        )
        INSERT INTO delivery_log (delivery_id, at, attempts, tenant, bridge, destination, turn, ending, error)
        SELECT id, now(), attempts, tenant, bridge, destination, turn, 'cancelled', $4 FROM cancelled
        ON CONFLICT DO NOTHING RETURNING tenant, bridge, destination
        """;

    /** A bridge of the file knows no renames, so it would never take a later turn's. */
    private static final String ABANDON = """
        WITH handed AS (
          UPDATE pending SET turn = 0 WHERE id = ANY (ARRAY(
            SELECT id FROM pending WHERE tenant = $1 AND bridge = $2 AND coalesce(turn, turn_of(id)) <> 0
            LIMIT $3 FOR NO KEY UPDATE SKIP LOCKED))
          RETURNING id
        )
        DELETE FROM bridge_removals WHERE tenant = $1 AND bridge = $2 AND NOT EXISTS (TABLE handed)
        """;

    private static final String CLOSE = """
        WITH closed AS (
          DELETE FROM bridge_removals
          WHERE tenant = $1 AND bridge = $2 AND NOT EXISTS (SELECT FROM pending WHERE tenant = $1 AND bridge = $2)
            AND NOT EXISTS (SELECT FROM batched WHERE tenant = $1 AND bridge = $2)
          RETURNING bridge
        )
        SELECT EXISTS (TABLE closed) OR NOT EXISTS (SELECT FROM bridge_removals WHERE tenant = $1 AND bridge = $2)
        """;

    /** @param settled whether it is so old that every node has stopped taking the bridge's requests */
    public record Removal(BridgeKey bridge, boolean settled) {}

    public Future<List<Removal>> list() {
        return database.list(
                "SELECT tenant, bridge, removed_at < now() - interval '30 seconds' FROM bridge_removals ORDER BY removed_at",
                Tuple.tuple(),
                row -> new Removal(new BridgeKey(row.getString(0), row.getString(1)), row.getBoolean(2)));
    }

    /** Cancels up to {@link #BATCH}, and counts them by destination. */
    public Future<Map<DestinationKey, Integer>> cancelSome(BridgeKey bridge) {
        return new OpenBatches(database)
                .closeThoseOf(bridge)
                .compose(closed ->
                        database.query(CANCEL, Tuple.of(bridge.tenant(), bridge.name(), (long) BATCH, REASON)))
                .map(rows -> rows.stream().collect(Collectors.toMap(Rows::destination, row -> 1, Integer::sum)));
    }

    /** Ends a removal that has no delivery left. True when the name is then free. */
    public Future<Boolean> close(BridgeKey bridge) {
        return database.list(CLOSE, Tuple.of(bridge.tenant(), bridge.name()), row -> row.getBoolean(0))
                .map(rows -> rows.get(0));
    }

    public Future<Void> abandon(BridgeKey bridge) {
        return database.query(ABANDON, Tuple.of(bridge.tenant(), bridge.name(), (long) BATCH))
                .mapEmpty();
    }
}
