package io.sluice.gateway.store;

import io.sluice.gateway.event.Attempt;
import io.sluice.gateway.event.DeliveryStatus;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Labelled;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads deliveries back, and retries them. One is pending while it has a row there, and otherwise as it last ended. */
public final class DeliveryHistory {
    private static final String PENDING = """
            (SELECT id, tenant, bridge, destination, 'pending' AS status, attempts, due_at, greatest(queued_at, last.at) AS at, last.response_status,
               CASE WHEN parked THEN 'an earlier delivery with the same order_by key is still pending' ELSE last.error END AS error
             FROM pending p LEFT JOIN LATERAL (
               SELECT l.at + coalesce(duration_ms, 0) * interval '1 ms' AS at, response_status, error
               FROM delivery_log l WHERE delivery_id = p.id ORDER BY l.at DESC LIMIT 1) last ON true
             WHERE %s ORDER BY id DESC LIMIT %s)
            """;

    private static final String ENDED = """
            (SELECT id, tenant, bridge, destination, status, attempts, NULL::timestamptz AS due_at,
               at + coalesce(duration_ms, 0) * interval '1 ms' AS at, response_status, error
             FROM (SELECT delivery_id AS id, ending AS status, * FROM delivery_log) l
             WHERE %s AND status IS NOT NULL
               AND NOT EXISTS (SELECT FROM pending WHERE id = l.id)
               AND NOT EXISTS (SELECT FROM delivery_log WHERE delivery_id = l.id AND at > l.at AND ending IS NOT NULL)
             ORDER BY id DESC LIMIT %s)
            """;

    /** One that has ended is queued with a new allowance of retries; one that is waiting for a retry is due at once. */
    private static final String RETRY = """
            WITH last AS (
              SELECT * FROM delivery_log WHERE tenant = $1 AND delivery_id = $2 AND ending IS NOT NULL ORDER BY at DESC LIMIT 1
            ), hurried AS (
              UPDATE pending SET due_at = least(due_at, now()) WHERE tenant = $1 AND id = $2 RETURNING id
            )
            INSERT INTO pending (id, due_at, queued_at, max_age_ms, size, attempts, attempts_before, tenant, bridge, destination)
            SELECT delivery_id, now(), now(), $3, e.size, attempts, attempts, last.tenant, last.bridge, destination
            FROM last JOIN events e ON e.id = event_of($2)
            WHERE ending <> 'delivered' AND NOT EXISTS (TABLE hurried)
            ON CONFLICT DO NOTHING
            """;

    /**
     * @param dueAt null unless it is pending
     * @param updatedAt of the latest attempt or ending, as are the status and the error after it
     */
    public record Entry(
            UUID id,
            DestinationKey destination,
            DeliveryStatus status,
            int attempts,
            @Nullable Instant dueAt,
            @Nullable Instant updatedAt,
            @Nullable Integer responseStatus,
            @Nullable String error) {}

    /** @param before the cursor: only older deliveries are listed */
    public record Search(
            String tenant,
            @Nullable String bridge,
            @Nullable String destination,
            @Nullable DeliveryStatus status,
            @Nullable UUID event,
            @Nullable UUID before,
            int limit) {
        public static Search ofEvent(String tenant, UUID event) {
            return new Search(tenant, null, null, null, event, null, Ids.MAX_DELIVERIES);
        }
    }

    private final Database database;

    public DeliveryHistory(Database database) {
        this.database = database;
    }

    /** Newest first. */
    public Future<List<Entry>> list(Search search) {
        UUID event = search.event();
        Conditions where = new Conditions()
                .and("tenant = ?", search.tenant())
                .and("bridge = ?", search.bridge())
                .and("destination = ?", search.destination())
                .and("id > ?", event)
                .and("id <= ?", event == null ? null : Ids.delivery(event, Ids.MAX_DELIVERIES))
                .and("id < ?", search.before());
        return list(where, search.status(), search.limit());
    }

    public Future<Optional<Entry>> find(String tenant, UUID id) {
        return list(new Conditions().and("tenant = ?", tenant).and("id = ?", id), null, 1)
                .map(found -> found.stream().findFirst());
    }

    /** The latest thousand, oldest first. Traces are large, so those before the latest sixty come empty. */
    public Future<List<Attempt>> attempts(UUID delivery) {
        return database.list(
                """
                SELECT * FROM (
                  SELECT at, attempts, duration_ms, response_status, response_body, error,
                    CASE WHEN trace IS NULL OR row_number() OVER (ORDER BY at DESC) <= 60 THEN trace ELSE '{}' END AS trace
                  FROM delivery_log WHERE delivery_id = $1 AND duration_ms IS NOT NULL ORDER BY at DESC LIMIT 1000
                ) latest ORDER BY at
                """,
                Tuple.of(delivery),
                row -> new Attempt(
                        row.getInteger("attempts"),
                        row.getOffsetDateTime("at").toInstant(),
                        row.getInteger("duration_ms"),
                        row.getInteger("response_status"),
                        row.getBuffer("response_body").getBytes(),
                        row.getString("error"),
                        row.getBuffer("trace") == null
                                ? null
                                : row.getBuffer("trace").getBytes()));
    }

    public Future<Void> retry(String tenant, UUID id, Duration maxAge) {
        return database.query(RETRY, Tuple.of(tenant, id, maxAge.toMillis())).mapEmpty();
    }

    private Future<List<Entry>> list(Conditions where, @Nullable DeliveryStatus status, int count) {
        String limit = where.bind((long) count);
        List<String> parts = new ArrayList<>();
        if (status == null || status == DeliveryStatus.PENDING) {
            parts.add(PENDING.formatted(where.sql(), limit));
        }
        if (status != DeliveryStatus.PENDING) {
            parts.add(ENDED.formatted(
                    where.and("status = ?", status == null ? null : status.label())
                            .sql(),
                    limit));
        }
        String sql = "SELECT * FROM (" + String.join(" UNION ALL ", parts) + ") found ORDER BY id DESC LIMIT " + limit;
        return database.list(
                sql,
                where.arguments(),
                row -> new Entry(
                        row.getUUID("id"),
                        Rows.destination(row),
                        Labelled.find(DeliveryStatus.class, row.getString("status"))
                                .orElseThrow(),
                        row.getInteger("attempts"),
                        Rows.instant(row, "due_at"),
                        Rows.instant(row, "at"),
                        row.getInteger("response_status"),
                        row.getString("error")));
    }
}
