package io.sluice.gateway.catalog.renames;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.bridge.Lineage;
import io.sluice.gateway.pipeline.queue.OpenBatches;
import io.sluice.gateway.pipeline.queue.rows.Rows;
import io.sluice.gateway.platform.postgres.Columns;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.support.Failures;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Moves pending deliveries to their destinations' new names, and cancels those of destinations that are gone for good. It
 * never stops looking, because a node that had not heard of a rename, or its spool, can store one much later. Any node may
 * do it, and at the same time. It blocks the catalog's thread.
 */
public final class DeliveryMover {
    private static final Logger LOG = LoggerFactory.getLogger(DeliveryMover.class);
    private static final int BATCH = 5000;
    private static final Duration TURN = Duration.ofMillis(200);

    /** For so long after a rename, deliveries under the old name are expected. */
    private static final Duration RECENT = Duration.ofMinutes(1);

    private static final Duration USUAL_REST = Duration.ofSeconds(10);

    /** A look reads every pending delivery, so it may take only a small part of the time. */
    private static final int REST_FACTOR = 10;

    /** A lease stays as it is, so an attempt in progress is recorded, and a consumer's receipt holds. */
    private static final String MOVE = """
        WITH found AS MATERIALIZED (
          SELECT p.id, p.tenant, p.bridge, p.destination, to_name, to_turn FROM pending p
            JOIN unnest($1::text[], $2::text[], $3::text[], $4::int[], $5::text[], $6::int[])
              m(tenant, bridge, name, turn, to_name, to_turn)
            ON p.tenant = m.tenant AND p.bridge = m.bridge AND p.destination = m.name AND coalesce(p.turn, turn_of(p.id)) = m.turn
          LIMIT %d FOR UPDATE OF p SKIP LOCKED
        ), moved AS (
          UPDATE pending p SET destination = to_name, turn = to_turn FROM found
          WHERE p.id = ANY (ARRAY(SELECT id FROM found)) AND p.id = found.id AND to_name IS NOT NULL
        ), gone AS (
          DELETE FROM pending WHERE id = ANY (ARRAY(SELECT id FROM found WHERE to_name IS NULL)) RETURNING *
        ), logged AS (
          INSERT INTO delivery_log (delivery_id, at, attempts, tenant, bridge, destination, turn, ending, error)
          SELECT id, now(), attempts, tenant, bridge, destination, turn, 'cancelled', '%s' FROM gone
          ON CONFLICT DO NOTHING
        )
        SELECT tenant, bridge, destination, count(*)::int AS found, (count(*) - count(to_name))::int AS cancelled
        FROM found GROUP BY 1, 2, 3
        """.formatted(BATCH, Lineage.REMOVED);

    private record Move(BridgeKey bridge, Lineage.Naming from, Lineage.@Nullable Naming to) {}

    private final Database database;
    private final BiConsumer<DestinationKey, Integer> onCancelled;
    private Map<BridgeKey, Lineage> seen = Map.of();
    private long restUntilNanos = System.nanoTime();

    public DeliveryMover(Database database, BiConsumer<DestinationKey, Integer> onCancelled) {
        this.database = database;
        this.onCancelled = onCancelled;
    }

    /** It never fails: the next turn does what this one could not. */
    public void takeTurn(Map<BridgeKey, Lineage> lineages) {
        long start = System.nanoTime();
        if (lineages.equals(seen) && start - restUntilNanos < 0) {
            return;
        }
        List<Move> moves = lineages.entrySet().stream()
                .flatMap(
                        of -> of.getValue().moves().stream().map(move -> new Move(of.getKey(), move.from(), move.to())))
                .toList();
        Instant lately = Instant.now().minus(RECENT);
        Set<BridgeKey> recent = moves.stream()
                .filter(move -> requireNonNull(move.from().until()).isAfter(lately))
                .map(Move::bridge)
                .collect(Collectors.toSet());
        List<BridgeKey> changed = recent.stream()
                .filter(key -> !Objects.equals(seen.get(key), lineages.get(key)))
                .toList();
        seen = lineages;
        try {
            // So that an attempt in progress ends under the new name.
            changed.forEach(key -> new OpenBatches(database).closeThoseOf(key).await());
            while (!moves.isEmpty() && moveSome(moves) == BATCH) {
                if (System.nanoTime() - start > TURN.toNanos()) {
                    restUntilNanos = start;
                    return;
                }
            }
        } catch (Exception e) {
            LOG.warn(
                    "Could not move the deliveries of renamed destinations, and will try again: {}",
                    Failures.describe(e));
        }
        restUntilNanos = start
                + Math.max(REST_FACTOR * (System.nanoTime() - start), recent.isEmpty() ? USUAL_REST.toNanos() : 0);
    }

    private int moveSome(List<Move> moves) {
        Tuple arguments = Tuple.tuple();
        new Columns<>(moves, arguments)
                .text(move -> move.bridge().tenant())
                .text(move -> move.bridge().name())
                .text(move -> move.from().name())
                .integer(move -> move.from().turn())
                .text(move -> move.to() == null ? null : move.to().name())
                .integer(move -> move.to() == null ? null : move.to().turn());
        int found = 0;
        for (Row row : database.query(MOVE, arguments).await()) {
            found += row.getInteger("found");
            if (row.getInteger("cancelled") > 0) {
                onCancelled.accept(Rows.destination(row), row.getInteger("cancelled"));
            }
        }
        return found;
    }
}
