package io.sluice.gateway.feature.history;

import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.platform.postgres.Columns;
import io.sluice.gateway.platform.postgres.Statements;
import io.vertx.core.Future;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.UUID;

/** Queues deliveries again when an operator retries them. */
public record Retries(Statements statements) {
    /**
     * The ending is struck out, so that a search for failures need not pass over those that were retried. The event is locked
     * against an erasure, which would otherwise leave a delivery with nothing to send.
     */
    private static final String REQUEUE = """
WITH wanted AS (
  SELECT w.*, e.size FROM unnest($1::uuid[], $2::bigint[], $3::text[], $4::int[]) w(id, max_age_ms, destination, turn),
    LATERAL (SELECT size FROM events WHERE id = event_of(w.id) FOR KEY SHARE) e
  WHERE (SELECT count(*) FILTER (WHERE ending = 'delivered') FROM delivery_log WHERE delivery_id = w.id) = 0
), reopened AS (
  UPDATE delivery_log SET ending = NULL
  WHERE delivery_id = ANY (ARRAY(SELECT id FROM wanted)) AND coalesce(ending, '') IN ('failed', 'cancelled')
  RETURNING delivery_id AS id, tenant, bridge
)
INSERT INTO pending (id, due_at, queued_at, max_age_ms, size, attempts, attempts_before, tenant, bridge, destination, turn,
  order_key, order_position, failed_destination, failure)
SELECT id, now(), now(), max_age_ms, size, made, made, tenant, bridge, destination, nullif(turn, turn_of(id)),
  key, CASE WHEN key IS NOT NULL THEN nextval('order_positions') END, failed_destination, failure
FROM reopened JOIN wanted USING (id) LEFT JOIN debounced ON delivery = id LEFT JOIN LATERAL (
    SELECT destination AS failed_destination, error AS failure FROM delivery_log
    WHERE delivery_id = delivery_plus(wanted.id, -1024) AND error IS NOT NULL ORDER BY at DESC LIMIT 1) cause ON true,
  LATERAL (SELECT max(attempts) AS made FROM delivery_log WHERE delivery_id = wanted.id) attempts
ON CONFLICT DO NOTHING
""";

    public record Retry(UUID delivery, Destination destination) {}

    /** Gives those that failed or were cancelled a new allowance of retries, and counts them. An erased event's are left. */
    public Future<Integer> requeue(List<Retry> retries) {
        Tuple arguments = Tuple.tuple();
        new Columns<>(retries, arguments)
                .uuid(Retry::delivery)
                .bigint(retry -> retry.destination().retries().maxAge().toMillis())
                .text(retry -> retry.destination().key().name())
                .integer(retry -> retry.destination().naming().turn());
        return statements.query(REQUEUE, arguments).map(RowSet::rowCount);
    }

    /** Makes a pending delivery due now. Counts it, if it was pending. */
    public Future<Integer> makeDue(UUID delivery) {
        return statements
                .query(
                        "UPDATE pending SET due_at = least(due_at, now()), expected_at = NULL,"
                                + " held_until = CASE WHEN held_until > now() THEN now() ELSE held_until END WHERE id = $1",
                        Tuple.of(delivery))
                .map(RowSet::rowCount);
    }
}
