package io.sluice.gateway.pipeline.queue;

import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.pipeline.queue.rows.Rows;
import io.sluice.gateway.platform.postgres.Columns;
import io.sluice.gateway.platform.postgres.Statements;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;

/** Cancels deliveries for an operator, and notifies the nodes that hold them in memory. */
public final class Cancellations {
    private static final String CANCEL = """
WITH gone AS (
  DELETE FROM pending WHERE id = ANY (ARRAY(
    SELECT p.id FROM unnest($1::uuid[], $2::uuid[]) span(first, last),
      LATERAL (SELECT id FROM pending WHERE id BETWEEN span.first AND span.last OFFSET 0) p))
  RETURNING *
), logged AS (
  INSERT INTO delivery_log (delivery_id, at, attempts, tenant, bridge, destination, turn, ending, error)
  SELECT id, now(), attempts, tenant, bridge, destination, turn, 'cancelled', $3 FROM gone
), recalled AS (
  INSERT INTO recalls (id, lease, tenant, bridge, destination)
  SELECT id, lease, tenant, bridge, destination FROM gone WHERE lease IS NOT NULL
)
SELECT id, tenant, bridge, destination FROM gone
""";

    /** The row keeps its error, and its time, which tells whose name its destination was. */
    private static final String CANCEL_FAILED =
            "UPDATE delivery_log SET ending = 'cancelled' WHERE delivery_id = ANY ($1) AND coalesce(ending, '') = 'failed'";

    private static final String COLLECT = """
WITH taken AS (DELETE FROM recalls WHERE lease = $1 OR lease NOT IN (SELECT id FROM leases) RETURNING *)
SELECT * FROM taken WHERE lease = $1
""";

    public record Cancelled(UUID id, DestinationKey destination) {}

    private final Statements statements;

    public Cancellations(Statements statements) {
        this.statements = statements;
    }

    /** Gives nothing if it was not pending. */
    public Future<List<Cancelled>> cancel(UUID delivery, String reason) {
        return cancelEach(List.of(delivery), reason);
    }

    public Future<List<Cancelled>> cancelEach(List<UUID> deliveries, String reason) {
        return cancel(deliveries, id -> id, reason);
    }

    public Future<List<Cancelled>> cancelAllOf(List<UUID> events, String reason) {
        return cancel(events, event -> Ids.delivery(event, Ids.MAX_DELIVERIES), reason);
    }

    /** Counts those that were still failed. */
    public Future<Integer> cancelFailed(List<UUID> deliveries) {
        return statements
                .query(CANCEL_FAILED, Tuple.of(deliveries.toArray(UUID[]::new)))
                .map(RowSet::rowCount);
    }

    /** Those that were cancelled while held under this lease. Each is given once. */
    public Future<List<Cancelled>> collect(Lease lease) {
        return statements.list(COLLECT, Tuple.of(lease.id()), Cancellations::cancelled);
    }

    private Future<List<Cancelled>> cancel(List<UUID> firsts, UnaryOperator<UUID> last, String reason) {
        Tuple arguments = Tuple.tuple();
        new Columns<>(firsts, arguments).uuid(id -> id).uuid(last);
        return new OpenBatches(statements)
                .closeThoseWithin(arguments)
                .compose(closed -> statements.list(CANCEL, arguments.addString(reason), Cancellations::cancelled));
    }

    private static Cancelled cancelled(Row row) {
        return new Cancelled(row.getUUID("id"), Rows.destination(row));
    }
}
