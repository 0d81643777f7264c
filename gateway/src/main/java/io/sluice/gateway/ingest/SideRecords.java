package io.sluice.gateway.ingest;

import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.event.Transactions;
import io.sluice.gateway.store.NewEvent;
import io.sluice.gateway.store.Origin;
import io.sluice.gateway.store.StoredBody;
import io.sluice.gateway.support.Throttle;
import io.vertx.core.Future;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Records handshakes and refused requests, capped in rate and size: anyone can send them. For one verticle. */
final class SideRecords {
    private static final int EACH_SECOND_FOR_A_BRIDGE = 20;
    private static final int EACH_SECOND_IN_ALL = 100;
    /** The reply waits this long at most, so that whoever then looks for the record usually finds it. */
    private static final long WAIT_MILLIS = 100;

    private final GroupCommit commit;
    private final Throttle inAll = new Throttle(EACH_SECOND_IN_ALL);
    private final Map<BridgeKey, Throttle> byBridge = new HashMap<>();

    SideRecords(GroupCommit commit) {
        this.commit = commit;
    }

    /** Never fails. */
    Future<?> record(Supplier<Arrival> arrival, int size, Outcome outcome) {
        if (outcome instanceof Outcome.Answered answered) {
            return record(
                    arrival.get(),
                    size,
                    EventStatus.HANDSHAKE,
                    answered.reason(),
                    answered.response().status());
        }
        return outcome instanceof Outcome.Refused refusal && Refusals.canBeRecorded(refusal)
                ? record(
                        arrival.get(),
                        size,
                        EventStatus.REJECTED,
                        refusal.reason(),
                        refusal.problem().status())
                : Future.succeededFuture();
    }

    private Future<?> record(
            Arrival arrival, int size, EventStatus status, @Nullable String reason, int responseStatus) {
        if (!throttle(arrival).tryPass() || !inAll.tryPass()) {
            return Future.succeededFuture();
        }
        Message message = Handshakes.withoutOfferedKey(arrival, arrival.withoutCredentials());
        byte[] kept = Arrays.copyOf(message.body(), Math.min(message.body().length, NewEvent.KEPT_OF_A_REFUSAL));
        // Such a sender may have put a real credential where this source expects none.
        Message masked = new Message(
                message.method(),
                message.path(),
                Masking.query(message.query()),
                Masking.headers(message.headers(), Masking::looksLikeCredential),
                kept);
        NewEvent event = new NewEvent(
                new Event(arrival.id(), arrival.bridge().key(), masked, null, null),
                status,
                reason,
                null,
                arrival.clientAddress(),
                size,
                StoredBody.of(kept),
                responseStatus,
                null,
                Transactions.NONE,
                Origin.REQUEST);
        return commit.record(arrival.bridge(), event)
                .timeout(WAIT_MILLIS, TimeUnit.MILLISECONDS)
                .otherwiseEmpty();
    }

    private Throttle throttle(Arrival arrival) {
        if (byBridge.size() > 2 * arrival.config().bridges().all().size()) {
            byBridge.clear();
        }
        return byBridge.computeIfAbsent(arrival.bridge().key(), key -> new Throttle(EACH_SECOND_FOR_A_BRIDGE));
    }
}
