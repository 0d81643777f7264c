package io.sluice.gateway.store;

import io.sluice.gateway.config.Destination;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.Ids;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/** Takes deliveries that wait in the database. For one verticle. */
public final class Claims {
    /**
     * The first delivery is taken whatever its size, or one larger than the allowance would never be. An ordered one is
     * taken only at the head of its key; those behind are parked, so that a stuck key does not slow every later claim.
     */
    private static final String CLAIM = """
            WITH due AS MATERIALIZED (
              SELECT id, size, due_at, order_key, order_position FROM pending
              WHERE tenant = $1 AND bridge = $2 AND destination = $3 AND lease IS NULL AND NOT parked AND due_at <= now()
              ORDER BY due_at LIMIT $7 FOR NO KEY UPDATE SKIP LOCKED
            ), judged AS MATERIALIZED (
              SELECT id, size, due_at,
                CASE WHEN order_key IS NOT NULL THEN (
                  SELECT true FROM pending p WHERE p.order_key = due.order_key AND p.order_position < due.order_position
                  ORDER BY p.order_position DESC LIMIT 1) END AS behind,
                CASE WHEN order_key IS NOT NULL THEN (
                  SELECT true FROM pending p WHERE p.order_key = due.order_key AND p.order_position < due.order_position
                  ORDER BY p.order_position DESC LIMIT 1 FOR KEY SHARE SKIP LOCKED) END AS behind_a_locked_one
              FROM due
            ), set_aside AS (
              UPDATE pending SET parked = true WHERE id = ANY (ARRAY(SELECT id FROM judged WHERE behind_a_locked_one))
            ), claimed AS (
              UPDATE pending SET lease = $6
              WHERE id = ANY (ARRAY(
                SELECT id FROM (
                  SELECT id, row_number() OVER line AS place, sum(size) OVER line - size AS before
                  FROM judged WHERE behind IS NULL WINDOW line AS (ORDER BY due_at, id)) running
                WHERE place <= $4 AND before < $5))
              RETURNING id, attempts, attempts_before, queued_at, due_at, order_key IS NOT NULL AS ordered
            )
            SELECT c.id, ordered, attempts, attempts_before, extract(epoch FROM now() - queued_at)::float8 AS age, e.*
            FROM (SELECT * FROM claimed ORDER BY due_at, id) c, LATERAL (
              SELECT tenant, bridge, original, event_type, idempotency_key, method, path, query, headers, body_codec, body
              FROM events WHERE id = event_of(c.id) LIMIT 1) e
            """;

    private static final String NEXT_DUE = """
            SELECT extract(epoch FROM due_at - now())::float8 FROM pending
            WHERE tenant = $1 AND bridge = $2 AND destination = $3 AND lease IS NULL AND NOT parked ORDER BY due_at LIMIT 1
            """;

    /** Hops along the index from one destination to the next, so a long backlog costs no more than a short one. */
    private static final String NEXT_DUE_OF_EACH = """
            WITH RECURSIVE head AS (
              (SELECT tenant, bridge, destination, due_at FROM pending WHERE lease IS NULL AND NOT parked ORDER BY 1, 2, 3, 4 LIMIT 1)
              UNION ALL
              SELECT following.* FROM head h, LATERAL (
                SELECT tenant, bridge, destination, due_at FROM pending
                WHERE lease IS NULL AND NOT parked AND (tenant, bridge, destination) > (h.tenant, h.bridge, h.destination)
                ORDER BY 1, 2, 3, 4 LIMIT 1) following
            )
            SELECT tenant, bridge, destination, extract(epoch FROM due_at - now())::float8 AS wait FROM head
            """;

    /** A destination with a delivery that is due after so long, or already. */
    public record Due(DestinationKey destination, long inMillis) {}

    /** Many may have to be parked before one at the head of its key is found. */
    private static final int EXAMINED_WHEN_ORDERED = 500;

    private static final long LARGE_BODY_ALLOWANCE = 32 * 1024 * 1024;

    private final Vertx vertx;
    private final Database database;

    public Claims(Vertx vertx, Database database) {
        this.vertx = vertx;
        this.database = database;
    }

    /** Leases the deliveries that have been due longest, up to a count and to about so many bytes. */
    public Future<List<Delivery>> claim(Destination settings, int count, long bytes, Lease lease) {
        DestinationKey destination = settings.key();
        long examined = settings.orderBy() == null ? count : Math.max(count, EXAMINED_WHEN_ORDERED);
        return database.query(
                        CLAIM,
                        Rows.arguments(destination)
                                .addLong((long) count)
                                .addLong(bytes)
                                .addLong(lease.id())
                                .addLong(examined),
                        LARGE_BODY_ALLOWANCE)
                .compose(rows -> rows.size() == 0
                        ? Future.succeededFuture(List.of())
                        : vertx.executeBlocking(
                                () -> rows.stream()
                                        .map(row -> delivery(row, destination, lease))
                                        .toList(),
                                false));
    }

    public Future<List<Due>> nextDue(DestinationKey destination) {
        return database.list(
                NEXT_DUE, Rows.arguments(destination), row -> new Due(destination, millis(row.getDouble(0))));
    }

    public Future<List<Due>> nextDueOfEach() {
        return database.list(
                NEXT_DUE_OF_EACH, Tuple.tuple(), row -> new Due(Rows.destination(row), millis(row.getDouble("wait"))));
    }

    private static Delivery delivery(Row row, DestinationKey destination, Lease lease) {
        UUID id = row.getUUID("id");
        Event event = Rows.event(Ids.eventOf(id), row, StoredBody.read(row).original());
        Instant queuedAt = Instant.now().minusMillis(millis(row.getDouble("age")));
        return new Delivery(
                id,
                destination,
                event,
                row.getInteger("attempts"),
                row.getInteger("attempts_before"),
                queuedAt,
                row.getBoolean("ordered"),
                lease);
    }

    private static long millis(double seconds) {
        return (long) Math.ceil(seconds * 1000);
    }
}
