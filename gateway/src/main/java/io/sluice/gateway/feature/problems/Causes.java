package io.sluice.gateway.feature.problems;

import io.sluice.gateway.feature.history.IdRange;
import io.sluice.gateway.feature.history.text.BodyLine;
import io.sluice.gateway.feature.history.text.Cause;
import io.sluice.gateway.pipeline.queue.rows.Rows;
import io.sluice.gateway.platform.postgres.Columns;
import io.sluice.gateway.platform.postgres.Database;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Groups failed deliveries and rejected requests by their cause. Each statement reads a bounded number of rows, shared
 * among the places that have any. For one verticle.
 *
 * @param database from {@link Databases#forWalks}
 */
record Causes(Database database) {
    static final int MOST_PLACES = 100;
    static final Duration REJECTED_WITHIN = Duration.ofDays(1);

    private static final int MOST_ROWS = 20_000;
    private static final int MOST_ROWS_OF_A_PLACE = 10_000;
    private static final int MOST_CAUSES_OF_A_PLACE = 5;

    private static final String AT_DESTINATION = IdRange.along("destination", "place.destination");

    /** As a search for failed deliveries finds them. An erased event's can be neither listed nor retried. */
    private static final Source FAILED = new Source("""
            SELECT delivery_id AS id FROM delivery_log
            WHERE tenant = $1 AND bridge = place.bridge AND %s AND ending = 'failed'
            ORDER BY delivery_id DESC
            """.formatted(AT_DESTINATION), """
            SELECT at, response_status, error FROM (
              SELECT * FROM delivery_log WHERE delivery_id = found.id OFFSET 0) l
            WHERE ending IS NOT NULL
              AND (SELECT count(*) FROM pending WHERE id = found.id) = 0
              AND (SELECT count(*) FILTER (WHERE ending = 'delivered') FROM delivery_log WHERE delivery_id = found.id) = 0
              AND (SELECT count(*) FROM events WHERE id = event_of(found.id)) > 0
            ORDER BY at DESC LIMIT 1
            """, Cause.OF_DELIVERY);

    /** The oldest, since those are tried first. */
    private static final Source RETRYING = new Source("""
            SELECT id, attempts > attempts_before AS tried FROM pending
            WHERE size >= 0 AND tenant = $1 AND bridge = place.bridge AND %s ORDER BY id
            """.formatted(AT_DESTINATION), """
            SELECT at, response_status, error FROM delivery_log
            WHERE found.tried AND delivery_id = found.id ORDER BY at DESC LIMIT 1
            """, Cause.OF_DELIVERY);

    /** Of the last day, and neither recovered nor replayed. */
    private static final Source REJECTED = new Source(
            """
            SELECT id, response_status, reason FROM events
            WHERE tenant = $1 AND %s AND status = 'rejected' AND id > first_id_at(now() - interval '%d s')
            ORDER BY id DESC
            """.formatted(IdRange.along("bridge", "place.bridge"), REJECTED_WITHIN.toSeconds()),
            """
            SELECT time_of(id) AS at, response_status, reason, reason AS error FROM (SELECT found.*) events
            WHERE %s
            """.formatted(Cause.STILL_REJECTED),
            Cause.OF_REQUEST);

    /** Causes beyond a place's most recent few are counted together, under a null cause. A request's id finds no reply. */
    private static final String GROUPS = """
            WITH place AS MATERIALIZED (
              SELECT * FROM (SELECT b COLLATE "C" AS bridge, d COLLATE "C" AS destination FROM unnest($2::text[], $3::text[]) p(b, d)) place,
                LATERAL (%1$s LIMIT 1) one LIMIT %4$d
            ), share AS (
              SELECT least(%5$d, %6$d / greatest(count(*), 1)) AS rows FROM place
            ), sample AS (
              SELECT place.bridge, place.destination, found.id, found.whole, fact.* FROM place,
                LATERAL (SELECT *, count(*) OVER () < (TABLE share) AS whole FROM (%1$s LIMIT (TABLE share)) page) found,
                LATERAL (SELECT *, %3$s AS cause FROM (%2$s) fact) fact
            ), ranked AS (
              SELECT *, dense_rank() OVER (PARTITION BY bridge, destination ORDER BY latest DESC, cause) AS rank
              FROM (SELECT *, max(at) OVER (PARTITION BY bridge, destination, cause) AS latest FROM sample) dated
            ), grouped AS (
              SELECT bridge, destination, CASE WHEN count(DISTINCT cause) = 1 THEN min(cause) END AS cause, count(*) AS count,
                bool_and(whole) AS whole, time_of(min(id::text)::uuid) AS since, max(at) AS last_at, min(rank) AS rank,
                (array_agg(response_status ORDER BY at DESC, id))[1] AS status, (array_agg(error ORDER BY at DESC, id))[1] AS error,
                (array_agg(id ORDER BY at DESC, id))[1] AS last
              FROM ranked GROUP BY bridge, destination, least(rank, %7$d)
            )
            SELECT *, event_of(last) AS event,
              array_agg(cause) OVER (PARTITION BY bridge, destination ORDER BY rank ROWS UNBOUNDED PRECEDING EXCLUDE CURRENT ROW) AS others,
              (SELECT substring(response_body FOR %8$d) FROM (SELECT * FROM delivery_log WHERE delivery_id = last OFFSET 0) l
               WHERE duration_ms IS NOT NULL ORDER BY at DESC LIMIT 1) AS reply
            FROM grouped ORDER BY bridge, destination, rank
            """;

    /**
     * @param rows those of one place, in the order of an index
     * @param fact the time, status and error of one of them; no row if it is no longer a problem
     * @param cause what they are grouped by
     */
    private record Source(String rows, String fact, String cause) {}

    /**
     * @param cause for a mixture, it excludes those of the place's other groups
     * @param status the response's, of the latest
     */
    record Group(Trouble.Place place, Cause cause, @Nullable Integer status, Trouble.Extent extent) {}

    /** Of any age. */
    Future<List<Group>> ofFailed(String tenant, List<Trouble.Place> destinations) {
        return read(FAILED, tenant, destinations);
    }

    Future<List<Group>> ofRetrying(String tenant, List<Trouble.Place> destinations) {
        return read(RETRYING, tenant, destinations);
    }

    Future<List<Group>> ofRejected(String tenant, List<Trouble.Place> bridges) {
        return read(REJECTED, tenant, bridges);
    }

    /** Each place's groups come together, the most recent first. */
    private Future<List<Group>> read(Source source, String tenant, List<Trouble.Place> places) {
        if (places.isEmpty()) {
            return Future.succeededFuture(List.of());
        }
        Tuple arguments = Tuple.of(tenant);
        new Columns<>(places, arguments).text(Trouble.Place::bridge).text(Trouble.Place::destination);
        return database.list(
                GROUPS.formatted(
                        source.rows(),
                        source.fact(),
                        source.cause(),
                        MOST_PLACES,
                        MOST_ROWS_OF_A_PLACE,
                        MOST_ROWS,
                        MOST_CAUSES_OF_A_PLACE,
                        BodyLine.BYTES_READ + 1),
                arguments,
                row -> new Group(
                        new Trouble.Place(row.getString("bridge"), row.getString("destination"), null),
                        cause(row),
                        row.getInteger("status"),
                        new Trouble.Extent(
                                row.getLong("count"),
                                row.getBoolean("whole"),
                                Rows.instant(row, "since"),
                                Rows.instant(row, "last_at"),
                                row.getString("error"),
                                reply(row),
                                row.getUUID("event"))));
    }

    private static Cause cause(Row row) {
        String key = row.getString("cause");
        return key != null
                ? new Cause(List.of(key), false)
                : new Cause(Stream.of(row.getArrayOfStrings("others")).sorted().toList(), true);
    }

    private static @Nullable String reply(Row row) {
        Buffer body = row.getBuffer("reply");
        return body == null ? null : BodyLine.of(body.getBytes(), "");
    }
}
