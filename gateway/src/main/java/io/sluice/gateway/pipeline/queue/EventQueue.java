package io.sluice.gateway.pipeline.queue;

import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.platform.postgres.WorkSize;
import io.vertx.core.Future;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What intake needs of the durable queue. */
public interface EventQueue {
    /**
     * @param duplicateOf set when that is known beforehand, which spares the table of keys
     * @param retention its bridge's own, if that has one
     * @param answeredAtMillis when its sender was answered; 0 if it is waiting for this write
     */
    record Entry(
            NewEvent row,
            @Nullable UUID duplicateOf,
            @Nullable Duration retention,
            long answeredAtMillis,
            List<Queued> deliveries) {
        /** About how much of a statement it is; see {@link WorkSize}. */
        public long work() {
            return WorkSize.of(1L + deliveries.size(), row.storedBytes());
        }
    }

    /**
     * @param size the memory that its event takes
     * @param deferredMillis how long it is expected to wait for its source's rate limit; 0 if it need not
     * @param hold null if it need not wait for a delay or a debounce
     * @param lease null leaves the delivery for any node to claim
     * @param place null gives it a row in pending
     */
    record Queued(
            UUID id,
            DestinationKey destination,
            Duration maxAge,
            int size,
            long deferredMillis,
            @Nullable UUID orderKey,
            @Nullable Hold hold,
            @Nullable Lease lease,
            @Nullable BatchPlace place) {

        public Queued inFirstTurn() {
            return new Queued(
                    Ids.inFirstTurn(id), destination, maxAge, size, deferredMillis, orderKey, hold, lease, place);
        }
    }

    /**
     * Commits events, their idempotency keys and their deliveries in one transaction. Gives the id of each event that was
     * a duplicate, with the id of the first. Those get no deliveries.
     *
     * @param parts each makes the entries of one statement, and is asked only when its turn has come
     * @param sharePayloads false while a node that cannot read payloads is running
     */
    Future<Map<UUID, UUID>> append(List<Supplier<List<Entry>>> parts, boolean sharePayloads);

    /**
     * @param millis of a delay, from the event's arrival. Of a debounce, from this write, which may be much later.
     * @param debounced whether the order key is a debounce's
     */
    record Hold(long millis, boolean debounced) {}
}
