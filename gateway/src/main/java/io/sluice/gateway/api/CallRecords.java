package io.sluice.gateway.api;

import io.sluice.gateway.platform.support.Labelled;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Where the calls that had an Idempotency-Key are remembered. */
public interface CallRecords {
    record Key(String tenant, String hash) {}

    enum Outcome implements Labelled {
        SUCCEEDED,
        /** It failed in a way that does not tell whether it took effect. */
        UNKNOWN
    }

    /**
     * @param outcome null while it runs, and if it was cut off
     * @param reply encrypted; null unless it succeeded, and if it was too large
     */
    record Earlier(
            String fingerprint,
            Instant startedAt,
            @Nullable Outcome outcome,
            @Nullable String reply) {}

    /** False if another call holds the key. */
    Future<Boolean> claim(Key key, String fingerprint);

    Future<Optional<Earlier>> find(Key key);

    Future<?> finish(Key key, Outcome outcome, @Nullable String reply);

    Future<?> release(Key key);
}
