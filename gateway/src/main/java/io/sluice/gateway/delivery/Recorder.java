package io.sluice.gateway.delivery;

import io.sluice.gateway.event.Ids;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Delivery;
import io.sluice.gateway.store.Settlement;
import io.sluice.gateway.store.SettlementWriter;
import io.sluice.gateway.support.Failures;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Writes outcomes in batches, and keeps trying while the database is away. Its queue is bounded by
 * {@link MemoryShares}, since a delivery keeps its reservation until it is written. For one verticle.
 */
final class Recorder {
    private static final Logger LOG = LoggerFactory.getLogger(Recorder.class);
    private static final int MAX_BATCH = 1000;
    /** No sender waits for this write, so it may gather rows for a moment. */
    private static final long LINGER_MILLIS = 40;

    private static final long RETRY_MILLIS = 250;

    private record Entry(Settlement settlement, Runnable recorded) {}

    private final Vertx vertx;
    private final SettlementWriter writer;
    private final Presence presence;
    private final Deque<Entry> queue = new ArrayDeque<>();
    private Promise<Void> idle = Promise.promise();
    private boolean busy;

    Recorder(Vertx vertx, SettlementWriter writer, Presence presence) {
        this.vertx = vertx;
        this.writer = writer;
        this.presence = presence;
    }

    void record(Settlement settlement, Runnable recorded) {
        queue.add(new Entry(settlement, recorded));
        if (!busy) {
            busy = true;
            idle = Promise.promise();
            flushSoon();
        }
    }

    Future<Void> flushed() {
        return busy ? idle.future() : Future.succeededFuture();
    }

    /** The next delivery of a key waits for the write that ends an ordered one. */
    private void flushSoon() {
        if (queue.size() >= MAX_BATCH / 2
                || queue.stream()
                        .anyMatch(entry -> entry.settlement().delivery().ordered())) {
            vertx.runOnContext(ignored -> flush());
        } else {
            vertx.setTimer(LINGER_MILLIS, id -> flush());
        }
    }

    private void flush() {
        List<Entry> batch = new ArrayList<>();
        while (batch.size() < MAX_BATCH && !queue.isEmpty()) {
            batch.add(queue.remove());
        }
        write(batch).onComplete(ignored -> {
            if (queue.isEmpty()) {
                busy = false;
                idle.complete();
            } else {
                flushSoon();
            }
        });
    }

    private Future<Void> write(List<Entry> batch) {
        Promise<Void> written = Promise.promise();
        write(batch, written);
        return written.future();
    }

    private void write(List<Entry> batch, Promise<Void> written) {
        writer.write(batch.stream().map(Entry::settlement).toList()).onComplete(result -> {
            if (result.failed() && !Database.causedByRows(result.cause())) {
                vertx.setTimer(RETRY_MILLIS, id -> write(batch, written));
            } else if (result.failed() && batch.size() > 1) {
                int half = batch.size() / 2;
                write(batch.subList(0, half))
                        .compose(ignored -> write(batch.subList(half, batch.size())))
                        .onComplete(written);
            } else {
                if (result.failed()) {
                    giveUp(batch.get(0).settlement().delivery(), result.cause());
                }
                batch.forEach(entry -> entry.recorded().run());
                written.complete();
            }
        });
    }

    private void giveUp(Delivery delivery, Throwable cause) {
        LOG.error(
                "Could not record delivery {}, so it will be made again: {}",
                Ids.deliveryText(delivery.id()),
                Failures.describe(cause));
        presence.abandon(delivery.lease());
    }
}
