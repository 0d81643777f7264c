package io.sluice.gateway.pipeline.queue;

import io.sluice.gateway.model.BacklogStages;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.pipeline.queue.rows.Rows;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.postgres.Statements;
import io.vertx.core.Future;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The pending deliveries of all nodes, seen as a whole. For one verticle. */
public final class Backlog {
    static final String EXPIRED = "still pending after max_age";

    /** The max_age and the dead letter that are given do not apply to one that was queued for another holder of the name ($10). */
    private static final String EXPIRE = """
            WITH expired AS (
              DELETE FROM pending WHERE id = ANY (ARRAY(
                SELECT id FROM pending
                WHERE tenant = $1 AND bridge = $2 AND destination = $3 AND lease IS NULL
                  AND coalesce(held_until, queued_at)
                    + coalesce(CASE WHEN coalesce(turn, turn_of(id)) = $10::int THEN $4::bigint END, max_age_ms) * interval '1 ms' < now()
                LIMIT 20000 FOR UPDATE SKIP LOCKED))
              RETURNING *, pending AS whole, CASE WHEN order_key IS NOT NULL THEN replacement_of(id) END AS replacement
            ), replaced AS (
              INSERT INTO delivery_log (delivery_id, at, attempts, tenant, bridge, destination, turn, ending, error)
              SELECT id, now(), attempts, tenant, bridge, destination, turn, 'cancelled', replaced_by(replacement) FROM expired
              WHERE replacement IS NOT NULL
            )
            INSERT INTO delivery_log (delivery_id, at, attempts, tenant, bridge, destination, turn, ending, error)
            SELECT id, now(), attempts, tenant, bridge, destination, turn, 'failed', $5 FROM expired
            WHERE CASE WHEN replacement IS NOT NULL THEN false WHEN $6::text IS NULL OR coalesce(turn, turn_of(id)) <> $10 THEN true
              ELSE queue_dead_letter(whole, $5, $6, $7, $8, $9) IS NOT NULL END
            """;

    private static final long MOST_COUNTED = 1_000_000;

    /** Hops along the index from one destination to the next, so that a long backlog cannot hide another. */
    private static final String COUNT = """
            WITH RECURSIVE lane(bridge, destination) AS (
              SELECT DISTINCT name COLLATE "C", ''::text COLLATE "C" FROM unnest($2::text[]) name
              UNION ALL
              SELECT following.* FROM lane, LATERAL (
                SELECT bridge, destination FROM pending
                WHERE size >= 0 AND tenant = $1 AND bridge = lane.bridge AND destination > lane.destination
                ORDER BY destination LIMIT 1) following
            )
            SELECT $1 AS tenant, bridge, destination, least(sum(count)::bigint, $4::bigint) AS count FROM (
              SELECT bridge, destination, (SELECT count(*) FROM (
                SELECT FROM pending WHERE size >= 0 AND tenant = $1 AND bridge = lane.bridge AND destination = lane.destination
                LIMIT $4) own) FROM lane WHERE destination <> ''
              UNION ALL
              SELECT bridge, destination, 1 FROM batched WHERE tenant = $1 AND bridge = ANY ($2)) waiting
            WHERE destination = coalesce($3::text, destination) GROUP BY 2, 3
            """;

    /**
     * @param pastOwnMaxAge whether a delivery is older than the max_age that it was queued under
     * @param datedAhead whether one was queued by a clock that has since been set back
     */
    public record Queue(
            DestinationKey destination,
            long count,
            Duration oldest,
            boolean pastOwnMaxAge,
            boolean datedAhead,
            BacklogStages stages) {}

    private final Database database;

    public Backlog(Database database) {
        this.database = database;
    }

    /** In one process, since parallel workers make it cost several times as much, and take their cores from commits. */
    public Future<List<Queue>> survey() {
        return database.transaction(transaction -> transaction
                .query("SET LOCAL max_parallel_workers_per_gather = 0", Tuple.tuple())
                .compose(set -> survey(transaction)));
    }

    private static Future<List<Queue>> survey(Statements transaction) {
        return transaction.list(
                """
                SELECT tenant, bridge, destination, count(*) AS count,
                  extract(epoch FROM greatest(now() - min(waits_from), '0'))::float8 AS age,
                  min(waits_from + max_age_ms * interval '1 ms') < now() AS past,
                  max(queued_at) > now() + interval '10 s' AS ahead,
                  min(waits_from) AS since, count(*) FILTER (WHERE tried) AS retrying,
                  count(*) FILTER (WHERE due_at = %1$s) AS deferred, count(*) FILTER (WHERE lease = %2$d) AS pulled,
                  min(due_at) FILTER (WHERE due_at < %1$s AND NOT parked) AS next_due_at
                FROM (
                  SELECT tenant, bridge, destination, queued_at, coalesce(held_until, queued_at) AS waits_from, max_age_ms,
                    attempts > attempts_before AS tried, due_at, lease, parked FROM pending
                  UNION ALL
                  SELECT tenant, bridge, destination, queued_at, queued_at, max_age_ms, false, queued_at, lease, false FROM batched) waiting
                GROUP BY 1, 2, 3
                """.formatted(DeferredDeliveries.NEVER_DUE, Lease.OF_CONSUMERS.id()),
                Tuple.tuple(),
                row -> new Queue(
                        Rows.destination(row),
                        row.getLong("count"),
                        Duration.ofMillis((long) (row.getDouble("age") * 1000)),
                        row.getBoolean("past"),
                        row.getBoolean("ahead"),
                        new BacklogStages(
                                row.getLong("retrying"),
                                row.getLong("deferred"),
                                row.getLong("pulled"),
                                Rows.instant(row, "since"),
                                Rows.instant(row, "next_due_at"))));
    }

    /** How many wait for a destination, up to a million. */
    public Future<Long> count(DestinationKey destination) {
        BridgeKey bridge = destination.bridge();
        return count(bridge.tenant(), List.of(bridge.name()), destination.name())
                .map(counts -> counts.getOrDefault(destination, 0L));
    }

    /** The same, for each destination of these bridges that has any. */
    public Future<Map<DestinationKey, Long>> count(String tenant, List<String> bridges) {
        return count(tenant, bridges, null);
    }

    private Future<Map<DestinationKey, Long>> count(String tenant, List<String> bridges, @Nullable String destination) {
        return database.query(
                        COUNT,
                        Tuple.of(tenant)
                                .addArrayOfString(bridges.toArray(String[]::new))
                                .addString(destination)
                                .addLong(MOST_COUNTED))
                .map(rows -> rows.stream().collect(Collectors.toMap(Rows::destination, row -> row.getLong("count"))));
    }

    /** Forgets some of the debounced deliveries whose events have expired. A key's newest state outlasts any replay of an older one. */
    public Future<?> pruneDebounced(Duration retention) {
        return database.query("""
                DELETE FROM debounced WHERE delivery = ANY (ARRAY(
                  SELECT delivery FROM debounced d WHERE delivery < first_id_at(now() - $1::bigint * interval '1 ms')
                    AND (SELECT true FROM pending WHERE order_key = d.key LIMIT 1) IS NULL
                    AND CASE WHEN replacement_of(delivery) IS NOT NULL THEN true
                      ELSE NOT EXISTS (SELECT FROM debounced other WHERE other.key = d.key AND other.delivery > d.delivery) END
                  ORDER BY delivery LIMIT 20000))
                """, Tuple.of(retention.toMillis()));
    }

    /** Makes deliveries that were queued in what is now the future due, or they would wait for that time to come. */
    public Future<?> redate() {
        return database.query("""
                UPDATE pending SET queued_at = now(), expected_at = expected_at - (queued_at - now()),
                  held_until = held_until - (queued_at - now()),
                  due_at = CASE WHEN due_at = %s THEN due_at ELSE greatest(now(), held_until - (queued_at - now())) END
                WHERE id = ANY (ARRAY(
                  SELECT id FROM pending WHERE queued_at > now() + interval '10 s' LIMIT 20000 FOR NO KEY UPDATE SKIP LOCKED))
                """.formatted(DeferredDeliveries.NEVER_DUE), Tuple.tuple());
    }

    /**
     * Fails deliveries that are too old, and counts them.
     *
     * @param settings null when the destination has left the configuration
     * @param deadLetter null if it has none
     */
    public Future<Integer> expire(
            DestinationKey destination, @Nullable Destination settings, @Nullable Destination deadLetter) {
        return database.query(
                        EXPIRE,
                        Rows.arguments(destination)
                                .addLong(
                                        settings == null
                                                ? null
                                                : settings.retries().maxAge().toMillis())
                                .addString(EXPIRED)
                                .addString(
                                        deadLetter == null
                                                ? null
                                                : deadLetter.key().name())
                                .addLong(
                                        deadLetter == null
                                                ? null
                                                : deadLetter.retries().maxAge().toMillis())
                                .addLong(
                                        deadLetter == null
                                                ? null
                                                : deadLetter.flow().delay().toMillis())
                                .addInteger(
                                        deadLetter == null
                                                ? null
                                                : deadLetter.naming().turn())
                                .addInteger(
                                        settings == null
                                                ? null
                                                : settings.naming().turn()))
                .map(RowSet::rowCount);
    }
}
