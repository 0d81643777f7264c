package io.sluice.gateway.feature.history;

import io.sluice.gateway.feature.history.text.Cause;
import io.sluice.gateway.model.Attempt;
import io.sluice.gateway.model.DeliveryStatus;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.bridge.Bridges;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.model.bridge.Lineage;
import io.sluice.gateway.pipeline.queue.Lease;
import io.sluice.gateway.pipeline.queue.rows.Rows;
import io.sluice.gateway.platform.postgres.Conditions;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.postgres.Databases;
import io.sluice.gateway.platform.support.Labelled;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Reads stored deliveries. One is pending while it is in an open batch or has a row in "pending". Otherwise its
 * status is how it last ended, in "delivery_log" or else in "successes".
 *
 * @param database from {@link Databases#forWalks}, if it is to list more than one event's
 */
public record DeliveryHistory(Database database) {
    /**
     * Whether the row "l" says how its delivery stands. A success overrides a later ending: it may have been under way when
     * the delivery was cancelled. A count is always a look-up by key, where EXISTS may scan a partition in hope of an early hit.
     */
    private static final String STANDS = """
l.ending IS NOT NULL
AND (SELECT count(*) FROM pending WHERE id = l.delivery_id) = 0
AND (SELECT count(*) FROM delivery_log WHERE delivery_id = l.delivery_id
                AND (ending = 'delivered', at) > (l.ending = 'delivered', l.at)) = 0
""";

    private static final String PENDING = """
SELECT id, tenant, bridge, destination, coalesce(turn, turn_of(id)) AS turn, 'pending' AS status, attempts,
       CASE WHEN lease = %4$d THEN pull_expires_at WHEN expected_at IS NULL OR due_at <= now() THEN due_at ELSE greatest(expected_at, held_until, now()) END AS due_at,
       greatest(queued_at, last.at) AS at, last.response_status, last.error,
       CASE WHEN lease = %4$d THEN 'PULLED'
            WHEN parked OR (lease IS NOT NULL AND order_key IS NOT NULL AND (
              SELECT true FROM pending earlier WHERE earlier.order_key = p.order_key AND earlier.order_position < p.order_position
              ORDER BY earlier.order_position DESC LIMIT 1)) THEN 'BEHIND_ANOTHER'
            WHEN lease IN (SELECT id FROM leases WHERE expires_at > now()) THEN 'HELD'
            WHEN lease IS NOT NULL THEN 'ABANDONED'
            WHEN due_at <= now() THEN 'DUE'
            WHEN expected_at IS NULL AND attempts = 0 AND held_until IS NOT NULL THEN
              CASE WHEN order_key IS NOT NULL AND (SELECT true FROM debounced WHERE delivery = p.id) THEN 'DEBOUNCING'
                   ELSE 'DELAYED' END
            WHEN expected_at IS NULL THEN 'BACKING_OFF'
            ELSE 'DEFERRED' END AS stage
FROM (SELECT * FROM (%1$s) found ORDER BY id %2$s LIMIT %3$s) p LEFT JOIN LATERAL (
  SELECT l.at + coalesce(duration_ms, 0) * interval '1 ms' AS at, response_status, error
  FROM delivery_log l WHERE delivery_id = p.id ORDER BY l.at DESC LIMIT 1) last ON true
""";

    private static final String BATCHED = """
SELECT id, tenant, bridge, destination, turn_of(id) AS turn, 'pending' AS status, 0 AS attempts, queued_at AS due_at, queued_at AS at,
       NULL::smallint AS response_status, NULL AS error,
       CASE WHEN lease IN (SELECT id FROM leases WHERE expires_at > now()) THEN 'HELD' ELSE 'ABANDONED' END AS stage
FROM batched WHERE %s
""";

    private static final String SUCCEEDED = """
SELECT delivery_id AS id, tenant, bridge, destination, turn_of(delivery_id) AS turn, 'delivered' AS status, 1 AS attempts,
       NULL::timestamptz AS due_at, at + duration_ms * interval '1 ms' AS at, response_status, NULL AS error, NULL AS stage
FROM\s""";

    /** The rows of one slot overlap, so each slot is sorted as it is reached. */
    private static final String SUCCEEDED_AT_LANE = SUCCEEDED + """
(SELECT * FROM successes
 WHERE tenant = %1$s AND bridge = lane.bridge AND destination = lane.destination AND %2$s ORDER BY slot %4$s OFFSET 0) s,
unnest(ids, started, durations, statuses) d(delivery_id, at, duration_ms, response_status)
WHERE %3$s ORDER BY slot %4$s, delivery_id %4$s LIMIT %5$s
""";

    /** OFFSET 0 has the index chosen before the checks are costed, which would dwarf the difference between indexes. */
    private static final String ENDED = """
SELECT delivery_id AS id, tenant, bridge, destination, coalesce(turn, turn_of(delivery_id)) AS turn, ending AS status,
       CASE WHEN ending = 'cancelled' THEN (SELECT max(attempts) FROM delivery_log WHERE delivery_id = l.delivery_id)
            ELSE attempts END AS attempts,
       NULL::timestamptz AS due_at, at + coalesce(duration_ms, 0) * interval '1 ms' AS at, response_status, error,
       NULL AS stage
FROM (SELECT * FROM delivery_log WHERE %1$s ORDER BY delivery_id %3$s OFFSET 0) l
            WHERE %2$s ORDER BY delivery_id %3$s LIMIT %4$s
""";

    /** Hops along a table's index from one destination to the next, and reads pages of each. */
    private static final String AT_EACH_LANE = """
WITH RECURSIVE hop AS (
  (SELECT bridge, destination FROM %1$s AND tenant = %2$s AND bridge >= coalesce(%3$s, '') ORDER BY 1, 2 LIMIT 1)
  UNION ALL
  SELECT following.* FROM hop, LATERAL (
    SELECT bridge, destination FROM %1$s AND tenant = %2$s AND (bridge, destination) > (hop.bridge, hop.destination)
    ORDER BY 1, 2 LIMIT 1) following
  WHERE hop.bridge = coalesce(%3$s, hop.bridge)
)
SELECT page.* FROM (SELECT * FROM hop WHERE %4$s OFFSET 0) lane, %5$s page
""";

    /** The events are in order, so a binary search tells which batches may have any of them. */
    private static final String OF_EVENTS = """
            SELECT e.id, own.* FROM unnest($1::uuid[]) e(id), LATERAL (
              SELECT 'pending' AS status, destination, attempts, NULL::smallint AS response_status
              FROM pending p WHERE p.id BETWEEN e.id AND last_delivery_of(e.id)
              UNION ALL
              SELECT ending, destination, attempts, response_status FROM successes_of(e.id)
              UNION ALL
              SELECT ending, destination, attempts, response_status
              FROM (SELECT * FROM delivery_log WHERE delivery_id BETWEEN e.id AND last_delivery_of(e.id) OFFSET 0) l
              WHERE %s OFFSET 0) own
            UNION ALL
            SELECT event_of(id), 'pending', destination, 0, NULL FROM batched
            WHERE event_of(lowest) <= ($1)[width_bucket(highest, $1)] AND event_of(id) = ANY ($1)
            """.formatted(STANDS);

    private static final String TALLY =
            "SELECT id, status, count(*)::int AS count FROM (" + OF_EVENTS + ") own GROUP BY 1, 2";

    private static final String RESULTS = """
            SELECT * FROM (
              SELECT *, row_number() OVER (PARTITION BY id
                ORDER BY array_position('{failed,pending,cancelled}', status COLLATE "C"), destination) AS place
              FROM (%s) own) ranked
            WHERE place <= 20 ORDER BY place
            """.formatted(OF_EVENTS);

    private static final int LOOKED_AT_FOR_A_CAUSE = 500;

    /** @param reached the last delivery that was looked at; null when the walk is at its end */
    public record Step(List<Entry> deliveries, @Nullable UUID reached) {}

    /** @param responseStatus null while it is pending */
    record Result(
            String destination,
            DeliveryStatus status,
            int attempts,
            @Nullable Integer responseStatus) {}

    /**
     * @param turn which holder of the destination's name it is for
     * @param dueAt null unless it is pending
     * @param stage null unless it is pending
     * @param updatedAt of the latest attempt or ending, as are the status and the error after it
     */
    public record Entry(
            UUID id,
            DestinationKey destination,
            int turn,
            DeliveryStatus status,
            int attempts,
            @Nullable Instant dueAt,
            @Nullable Instant updatedAt,
            @Nullable Integer responseStatus,
            @Nullable String error,
            @Nullable Stage stage) {
        /** Where a retry goes. One that has ended keeps the name that its destination had then. */
        public @Nullable Destination destinationIn(Bridges bridges) {
            if (status == DeliveryStatus.CANCELLED && Lineage.REMOVED.equals(error)) {
                // This node may not have heard of that yet.
                return null;
            }
            return bridges.successor(
                    destination, turn, status == DeliveryStatus.PENDING || updatedAt == null ? Instant.MAX : updatedAt);
        }

        Entry withError(@Nullable String other) {
            return new Entry(id, destination, turn, status, attempts, dueAt, updatedAt, responseStatus, other, stage);
        }
    }

    /** Where a pending delivery stands. */
    public enum Stage {
        DELAYED,
        DEBOUNCING,
        DEFERRED,
        BEHIND_ANOTHER,
        BACKING_OFF,
        DUE,
        /** In a node's memory, or being sent. */
        HELD,
        /** A consumer has it, until the time when it is said to be due. */
        PULLED,
        /** Under a lease that has run out. */
        ABANDONED
    }

    public record Search(
            String tenant,
            @Nullable String bridge,
            @Nullable String destination,
            @Nullable DeliveryStatus status,
            @Nullable UUID event,
            IdRange range,
            int limit) {
        /** Newest first. */
        public static Search ofEvent(String tenant, UUID event) {
            return new Search(tenant, null, null, null, event, IdRange.NEWEST_FIRST, Ids.MAX_DELIVERIES);
        }
    }

    public Future<List<Entry>> list(Search search) {
        Conditions where = new Conditions();
        return database.list(select(search, search.limit(), where), where.arguments(), DeliveryHistory::entry);
    }

    /** Up to the search's limit. A cause is checked on a bounded page, so there may be fewer, or none, with more to come. */
    public Future<Step> step(Search search, @Nullable Cause cause) {
        int page = cause == null ? search.limit() : Math.max(search.limit(), LOOKED_AT_FOR_A_CAUSE);
        Conditions where = new Conditions();
        String sql = "SELECT *, %s AS wanted FROM (%s) page ORDER BY id %s"
                .formatted(
                        cause == null ? "true" : "error IS NOT NULL AND " + cause.matches(Cause.OF_DELIVERY, where),
                        select(search, page, where),
                        search.range().direction());
        return database.query(sql, where.arguments()).map(rows -> {
            List<Entry> found = new ArrayList<>();
            UUID reached = null;
            for (Row row : rows) {
                reached = row.getUUID("id");
                if (row.getBoolean("wanted")) {
                    found.add(entry(row));
                }
                if (found.size() == search.limit()) {
                    return new Step(found, reached);
                }
            }
            return new Step(found, rows.size() < page ? null : reached);
        });
    }

    private static String select(Search search, int most, Conditions where) {
        where.and("bridge = ?", search.bridge()).and("destination = ?", search.destination());
        String tenant = where.unseen(search.tenant(), "text");
        String limit = where.bind((long) most);
        String direction = search.range().direction();
        List<String> parts = new ArrayList<>();
        if (search.status() == null || search.status() == DeliveryStatus.PENDING) {
            parts.add(PENDING.formatted(
                    pending(search, where, tenant, limit), direction, limit, Lease.OF_CONSUMERS.id()));
            parts.add(BATCHED.formatted(byKey("id", search, where, tenant) + inBatchesOf(search.event(), where)));
        }
        if (search.status() == null || search.status() == DeliveryStatus.DELIVERED) {
            parts.add(succeeded(search, where, tenant, limit));
        }
        if (search.status() != DeliveryStatus.PENDING) {
            parts.add(ended(search, where, tenant, limit));
        }
        return "SELECT * FROM ((" + String.join(") UNION ALL (", parts) + ")) found ORDER BY id " + direction
                + " LIMIT " + limit;
    }

    public Future<Optional<Entry>> find(String tenant, UUID id) {
        return list(Search.ofEvent(tenant, Ids.eventOf(id)))
                .map(found -> found.stream()
                        .filter(delivery -> delivery.id().equals(id))
                        .findFirst());
    }

    /** How many of each event's deliveries have each status. An event with none is left out. */
    public Future<Map<UUID, Map<DeliveryStatus, Integer>>> tally(List<UUID> events) {
        return database.query(TALLY, inOrder(events))
                .map(rows -> rows.stream()
                        .collect(Collectors.groupingBy(
                                row -> row.getUUID("id"),
                                Collectors.toMap(
                                        DeliveryHistory::status, row -> row.getInteger("count"), Integer::sum))));
    }

    /** How up to twenty of each event's deliveries stand, trouble first. An event with none is left out. */
    Future<Map<UUID, List<Result>>> results(List<UUID> events) {
        return database.query(RESULTS, inOrder(events))
                .map(rows -> rows.stream()
                        .collect(Collectors.groupingBy(
                                row -> row.getUUID("id"),
                                Collectors.mapping(
                                        row -> new Result(
                                                row.getString("destination"),
                                                status(row),
                                                row.getInteger("attempts"),
                                                row.getInteger("response_status")),
                                        Collectors.toList()))));
    }

    private static Tuple inOrder(List<UUID> events) {
        return Tuple.of(events.stream().sorted(Ids.ORDER).toArray(UUID[]::new));
    }

    /** The latest thousand, oldest first. Traces with a body are large, so those before the latest sixty come empty. */
    public Future<List<Attempt>> attempts(UUID delivery) {
        return database.list(
                """
                SELECT * FROM (
                  SELECT at, attempts, duration_ms, response_status, response_body, error,
                    CASE WHEN trace IS NULL OR row_number() OVER (ORDER BY at DESC) <= 60 THEN trace
                      WHEN octet_length(trace) <= 4096 AND position('"request":' IN trace) = 0 THEN trace ELSE '{}' END AS trace
                  FROM (TABLE delivery_log UNION ALL SELECT * FROM successes_of(event_of($1))) l
                  WHERE delivery_id = $1 AND duration_ms IS NOT NULL ORDER BY at DESC LIMIT 1000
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

    private static String pending(Search search, Conditions where, String tenant, String limit) {
        if (search.event() != null) {
            return "SELECT * FROM pending WHERE " + byKey("id", search, where, tenant);
        }
        // The condition of the index by destination.
        String rows = "pending WHERE size >= 0";
        String page = "LATERAL (SELECT * FROM " + rows + " AND tenant = " + tenant + " AND bridge = lane.bridge AND "
                + IdRange.along("destination", "lane.destination") + " AND "
                + search.range().bounds("id", where) + " ORDER BY id "
                + search.range().direction() + " LIMIT " + limit + ")";
        return atEachLane(rows, page, search, where, tenant);
    }

    private static String ended(Search search, Conditions where, String tenant, String limit) {
        String direction = search.range().direction();
        String endings = where.bind(Stream.of(DeliveryStatus.values())
                .filter(status ->
                        search.status() == null ? status != DeliveryStatus.PENDING : status == search.status())
                .map(DeliveryStatus::label)
                .toArray(String[]::new));
        if (search.event() != null) {
            String own = byKey("delivery_id", search, where, tenant) + " AND (ending = ANY (" + endings + ")) IS TRUE";
            return ENDED.formatted(own, STANDS, direction, limit);
        }
        String lane = "tenant = " + tenant + " AND bridge = lane.bridge AND destination = lane.destination AND "
                + IdRange.along("ending", "wanted.ending") + " AND "
                + search.range().bounds("delivery_id", where);
        String pages = "unnest(" + endings + "::text[]) wanted(ending), LATERAL ("
                + ENDED.formatted(lane, STANDS, direction, limit) + ")";
        return atEachLane("delivery_log WHERE ending IS NOT NULL", pages, search, where, tenant);
    }

    private static String succeeded(Search search, Conditions where, String tenant, String limit) {
        if (search.event() != null) {
            return SUCCEEDED + "successes_of(" + where.bind(search.event()) + ") WHERE "
                    + byKey("delivery_id", search, where, tenant);
        }
        IdRange range = search.range();
        String page = SUCCEEDED_AT_LANE.formatted(
                tenant, range.slots(where), range.bounds("delivery_id", where), range.direction(), limit);
        return atEachLane("successes WHERE true", "LATERAL (" + page + ")", search, where, tenant);
    }

    private static String atEachLane(String rows, String pages, Search search, Conditions where, String tenant) {
        String bridge = search.bridge() == null ? "NULL" : where.unseen(search.bridge(), "text");
        return AT_EACH_LANE.formatted(rows, tenant, bridge, where.sql(), pages);
    }

    private static String inBatchesOf(@Nullable UUID event, Conditions where) {
        return event == null
                ? ""
                : " AND highest > " + where.bind(event) + " AND lowest <= "
                        + where.bind(Ids.delivery(event, Ids.MAX_DELIVERIES));
    }

    /** Conditions that no index but the primary key can serve. */
    private static String byKey(String column, Search search, Conditions where, String tenant) {
        UUID event = search.event();
        String range = event == null
                ? ""
                : " AND " + column + " BETWEEN " + where.bind(event) + " AND "
                        + where.bind(Ids.delivery(event, Ids.MAX_DELIVERIES));
        return "(tenant = " + tenant + " AND " + where.sql() + ") IS TRUE AND "
                + search.range().bounds(column, where) + range;
    }

    private static Entry entry(Row row) {
        return new Entry(
                row.getUUID("id"),
                Rows.destination(row),
                row.getInteger("turn"),
                status(row),
                row.getInteger("attempts"),
                Rows.instant(row, "due_at"),
                Rows.instant(row, "at"),
                row.getInteger("response_status"),
                row.getString("error"),
                row.getString("stage") == null ? null : Stage.valueOf(row.getString("stage")));
    }

    private static DeliveryStatus status(Row row) {
        return Labelled.find(DeliveryStatus.class, row.getString("status")).orElseThrow();
    }
}
