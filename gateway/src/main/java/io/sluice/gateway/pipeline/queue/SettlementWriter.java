package io.sluice.gateway.pipeline.queue;

import io.sluice.gateway.model.DeliveryStatus;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.platform.postgres.Columns;
import io.sluice.gateway.platform.postgres.DatabaseErrors;
import io.sluice.gateway.platform.postgres.StoredText;
import io.sluice.gateway.platform.postgres.TimedStatements;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Records attempts and moves their deliveries on, by statements that are safe to repeat. For one verticle. */
public final class SettlementWriter {
    /**
     * A node that no longer holds a delivery can still report a success, and its attempts, but decides nothing else. Each change
     * names its rows with ANY: a join alone, planned while the table was empty, reads all of it for every batch.
     */
    private static final String WRITE = """
            WITH settled AS (
              SELECT * FROM unnest($1::uuid[], $2::bigint[], $3::text[], $4::timestamptz[], $5::int[], $6::bigint[], $7::int[],
                $8::int[], $9::text[], $10::bytea[], $11::text[], $12::text[], $13::text[], $14::bytea[], $15::bigint[],
                $16::text[], $17::bigint[], $18::bigint[], $19::int[])
                s(id, lease, status, at, attempts, delay_ms, duration_ms,
                  response_status, error, response_body, tenant, bridge, destination, trace, claim,
                  dead_letter, its_max_age_ms, its_delay_ms, its_turn)
            ), delivered AS (
              DELETE FROM pending WHERE id = ANY(ARRAY(SELECT id FROM settled WHERE status = 'delivered')) RETURNING id
            ), ended AS (
              DELETE FROM pending p USING settled s
              WHERE p.id = ANY(ARRAY(SELECT id FROM settled WHERE status IN ('failed', 'cancelled')))
                AND p.id = s.id AND s.status IN ('failed', 'cancelled') AND p.lease = s.lease AND p.claim = s.claim
              RETURNING p.id, p.destination, p.turn,
                CASE WHEN s.dead_letter IS NOT NULL THEN queue_dead_letter(p, s.error, s.dead_letter, s.its_max_age_ms, s.its_delay_ms, s.its_turn) END
            ), moved AS MATERIALIZED (
              -- A retry goes by the name and the turn, which may have changed during the attempt.
              SELECT id, destination AS new_name, turn FROM ended WHERE turn IS NOT NULL
            ), requeued AS (
              UPDATE pending p SET lease = NULL, attempts = s.attempts,
                due_at = CASE WHEN s.duration_ms IS NULL AND s.delay_ms = 0 THEN p.due_at ELSE now() + s.delay_ms * interval '1 ms' END
              FROM settled s
              WHERE p.id = ANY(ARRAY(SELECT id FROM settled WHERE status = 'pending'))
                AND p.id = s.id AND s.status = 'pending' AND p.lease = s.lease AND p.claim = s.claim
            )
            INSERT INTO delivery_log (delivery_id, at, attempts, duration_ms, response_status,
              tenant, bridge, destination, turn, ending, error, response_body, trace)
            SELECT id, at, attempts, duration_ms, response_status, tenant, bridge, coalesce(new_name, destination), turn,
              CASE WHEN status = 'delivered' OR id IN (SELECT id FROM ended) THEN status END, error, response_body, trace
            FROM settled LEFT JOIN moved USING (id)
            WHERE (duration_ms IS NOT NULL OR id IN (SELECT id FROM ended))
              AND CASE WHEN status <> 'delivered' OR id IN (TABLE delivered) THEN true ELSE NOT is_among_successes(id) END
            """;

    /** Looking for a conflict costs a search for every row, so that is done only once there has been one. */
    private static final String REPEAT = WRITE + "ON CONFLICT DO NOTHING";

    private static final int MAX_ERROR = 2000;
    private static final byte[] NOTHING = new byte[0];

    private final TimedStatements database;
    private final Function<Settlement, @Nullable Destination> deadLetters;

    public SettlementWriter(TimedStatements database) {
        this(database, settlement -> null);
    }

    /** @param deadLetters gives the destination that takes a failed delivery */
    public SettlementWriter(TimedStatements database, Function<Settlement, @Nullable Destination> deadLetters) {
        this.deadLetters = deadLetters;
        this.database = database;
    }

    public Future<Void> write(List<Settlement> settlements) {
        List<Settlement> usual = new ArrayList<>(settlements.size());
        List<Settlement> others = new ArrayList<>();
        settlements.forEach(settlement -> (SuccessWriter.takes(settlement) ? usual : others).add(settlement));
        return usual.isEmpty()
                ? writeEach(settlements)
                : new SuccessWriter(database)
                        .write(usual)
                        .compose(written -> writeEach(written ? others : settlements));
    }

    private Future<Void> writeEach(List<Settlement> settlements) {
        return settlements.isEmpty()
                ? Future.succeededFuture()
                : new OpenBatches(database).queue(settlements).compose(queued -> settlePending(settlements));
    }

    private Future<Void> settlePending(List<Settlement> settlements) {
        Tuple arguments = Tuple.tuple();
        new Columns<>(settlements, arguments)
                .uuid(settled -> settled.delivery().id())
                .bigint(settled -> settled.delivery().lease().id())
                .text(settled -> settled.status().label())
                .time(Settlement::at)
                .integer(settled -> settled.attempt() == null
                        ? settled.delivery().attempts()
                        : settled.attempt().number())
                .bigint(Settlement::delayMillis)
                .integer(settled ->
                        settled.attempt() == null ? null : settled.attempt().durationMillis())
                .integer(settled ->
                        settled.attempt() == null ? null : settled.attempt().responseStatus())
                .text(settled -> StoredText.clean(settled.error(), MAX_ERROR))
                .bytes(settled ->
                        settled.attempt() == null ? NOTHING : settled.attempt().responseBody())
                .destination(settled -> settled.delivery().destination())
                .bytes(settled ->
                        settled.attempt() == null ? null : settled.attempt().trace())
                .bigint(settled -> settled.delivery().claim())
                .map(settled -> Optional.ofNullable(
                        settled.status() == DeliveryStatus.FAILED ? deadLetters.apply(settled) : null))
                .text(letter -> letter.map(to -> to.key().name()).orElse(null))
                .bigint(letter ->
                        letter.map(to -> to.retries().maxAge().toMillis()).orElse(null))
                .bigint(letter -> letter.map(to -> to.flow().delay().toMillis()).orElse(null))
                .integer(letter -> letter.map(to -> to.naming().turn()).orElse(null));
        Duration time = Settlement.timeFor(settlements);
        return database.query(WRITE, arguments, time)
                .recover(cause -> DatabaseErrors.isUniqueViolation(cause)
                        ? database.query(REPEAT, arguments, time)
                        : Future.failedFuture(cause))
                .mapEmpty();
    }
}
