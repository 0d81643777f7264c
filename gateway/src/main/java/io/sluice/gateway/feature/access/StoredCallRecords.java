package io.sluice.gateway.feature.access;

import io.sluice.gateway.api.CallRecords;
import io.sluice.gateway.pipeline.intake.Outcome;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.support.Labelled;
import io.vertx.core.Future;
import io.vertx.sqlclient.Tuple;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** For one verticle. */
record StoredCallRecords(Database database) implements CallRecords {
    private static final String EXPIRED = "started_at < now() - interval '24 hours'";
    private static final String ROW = " WHERE tenant = $1 AND key_hash = $2";

    @Override
    public Future<Boolean> claim(Key key, String fingerprint) {
        return database.query("""
            INSERT INTO idempotent_calls AS c (tenant, key_hash, fingerprint) VALUES ($1, $2, $3)
            ON CONFLICT (tenant, key_hash) DO UPDATE SET fingerprint = $3, started_at = now(), outcome = NULL, reply = NULL
            WHERE c.""" + EXPIRED, Tuple.of(key.tenant(), key.hash(), fingerprint))
                .map(claimed -> claimed.rowCount() == 1);
    }

    @Override
    public Future<Optional<Earlier>> find(Key key) {
        return database.first(
                "SELECT fingerprint, started_at, outcome, reply FROM idempotent_calls" + ROW,
                Tuple.of(key.tenant(), key.hash()),
                row -> new Earlier(
                        row.getString(0),
                        row.getOffsetDateTime(1).toInstant(),
                        row.getString(2) == null
                                ? null
                                : Labelled.find(Outcome.class, row.getString(2)).orElseThrow(),
                        row.getString(3)));
    }

    @Override
    public Future<?> finish(Key key, Outcome outcome, @Nullable String reply) {
        return database.query(
                "UPDATE idempotent_calls SET outcome = $3, reply = $4" + ROW,
                Tuple.of(key.tenant(), key.hash(), outcome.label(), reply));
    }

    @Override
    public Future<?> release(Key key) {
        return database.query("DELETE FROM idempotent_calls" + ROW, Tuple.of(key.tenant(), key.hash()));
    }

    /** Deletes a batch of expired keys. */
    Future<?> prune() {
        return database.query(
                "DELETE FROM idempotent_calls WHERE %1$s AND ctid = ANY (ARRAY(SELECT ctid FROM idempotent_calls WHERE %1$s LIMIT 10000))"
                        .formatted(EXPIRED),
                Tuple.tuple());
    }
}
