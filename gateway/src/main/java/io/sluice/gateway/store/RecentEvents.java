package io.sluice.gateway.store;

import io.sluice.gateway.event.BridgeKey;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.UUID;

/** Finds the requests that a bridge's senders really made. For one verticle. */
public final class RecentEvents {
    /** A 422 comes after authentication. A replay repeats another event, which may never have been verified. */
    private static final String VERIFIED = """
        SELECT id FROM events
        WHERE tenant = $1 AND bridge = $2 AND replay_of IS NULL
          AND (status IN ('accepted', 'filtered') OR (status = 'rejected' AND response_status = 422))
        ORDER BY id DESC LIMIT $3
        """;

    private final Database database;

    public RecentEvents(Database database) {
        this.database = database;
    }

    /** Newest first. */
    public Future<List<UUID>> verified(BridgeKey bridge, int limit) {
        return database.list(
                VERIFIED, Tuple.of(bridge.tenant(), bridge.name(), (long) limit), row -> row.getUUID("id"));
    }
}
