package io.sluice.gateway.ingest;

import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.store.NewEvent;
import io.sluice.gateway.store.StoredBody;
import io.sluice.gateway.support.Throttle;
import io.vertx.core.Future;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** Records refused requests, capped in rate and size: anyone can send them. For one verticle. */
final class Rejections {
    private static final int KEPT_BODY_BYTES = 16 * 1024;
    private static final int EACH_SECOND_FOR_A_BRIDGE = 20;
    private static final int EACH_SECOND_IN_ALL = 100;
    /** The reply waits this long at most, so that whoever then looks for the record usually finds it. */
    private static final long WAIT_MILLIS = 100;

    private final GroupCommit commit;
    private final Throttle inAll = new Throttle(EACH_SECOND_IN_ALL);
    private final Map<BridgeKey, Throttle> byBridge = new HashMap<>();

    Rejections(GroupCommit commit) {
        this.commit = commit;
    }

    /** Never fails. */
    Future<?> record(Arrival arrival, int size, Outcome.Refused refusal) {
        // A 503 means that there is no room, or no database, to spare for a record of it.
        boolean affordable = refusal.problem().status() < 500 || refusal.equals(Refusals.INACTIVE);
        if (!affordable || !throttle(arrival).tryPass() || !inAll.tryPass()) {
            return Future.succeededFuture();
        }
        Message message = arrival.withoutCredentials();
        byte[] kept = Arrays.copyOf(message.body(), Math.min(message.body().length, KEPT_BODY_BYTES));
        // A refused sender may have put a real credential where this source expects none.
        Message masked = new Message(
                message.method(),
                message.path(),
                Masking.query(message.query()),
                Masking.headers(message.headers(), Masking::looksLikeCredential),
                kept);
        NewEvent event = new NewEvent(
                new Event(arrival.id(), arrival.bridge().key(), masked, null, null),
                EventStatus.REJECTED,
                refusal.reason(),
                arrival.clientAddress(),
                size,
                StoredBody.of(kept),
                refusal.problem().status(),
                null);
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
