package io.sluice.gateway.ingest;

import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.store.NewEvent;
import io.vertx.core.Context;
import io.vertx.core.Future;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/**
 * Requests that arrive while a write is in flight go into the next, with one call to Redis and one statement. There is
 * no timer, so a lone request does not wait. A second write may overlap the first, which is mostly waiting for the
 * disk. The two are kept near the same size: a small one costs much for each event, and a large one leaves the cores
 * idle while every sender waits for it. For one verticle.
 */
final class GroupCommit {
    static final int MAX_WRITES = 2;

    private static final long MAX_BATCH_BYTES = 8 * 1024 * 1024;
    private static final int SMALLEST_TO_SPLIT = 16;
    private static final int MAX_WAITING = 20_000;
    private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Context context;
    private final Supplier<Config> config;
    private final Admission admission;
    private final Committer committer;
    private final Deque<Ticket> waiting = new ArrayDeque<>();
    private int writes;
    private int requestsBeingWritten;
    private boolean scheduled;

    GroupCommit(Context context, Supplier<Config> config, Admission admission, Committer committer) {
        this.context = context;
        this.config = config;
        this.admission = admission;
        this.committer = committer;
    }

    /** Never fails: completes with {@link Outcome.Stored} once that is so, or else with a refusal. */
    Future<Outcome> submit(Outcome.Submission submission) {
        return enqueue(new Ticket(submission, true));
    }

    /** Stores an event that goes nowhere and is outside the limits. */
    Future<Outcome> record(Bridge bridge, NewEvent event) {
        return enqueue(new Ticket(
                new Outcome.Submission(bridge, List.of(new Outcome.Routed(event, List.of())), null), false));
    }

    private Future<Outcome> enqueue(Ticket ticket) {
        if (waiting.size() >= MAX_WAITING) {
            return Future.succeededFuture(Refusals.OVERLOADED);
        }
        waiting.add(ticket);
        scheduleIfDue();
        return ticket.reply.future();
    }

    private void scheduleIfDue() {
        if (!scheduled && writes < MAX_WRITES && waiting.size() >= Math.max(1, requestsBeingWritten * 6 / 10)) {
            scheduled = true;
            // Whatever else this turn of the event loop has read joins the batch.
            context.runOnContext(ignored -> runBatch());
        }
    }

    private void runBatch() {
        scheduled = false;
        List<Ticket> batch = take();
        if (batch.isEmpty()) {
            return;
        }
        writes++;
        requestsBeingWritten += batch.size();
        Future.succeededFuture(batch)
                .compose(admission::admit)
                .compose(committer::commit)
                .onSuccess(admission::remember)
                .onFailure(cause -> refuse(batch, cause))
                .onComplete(ignored -> {
                    writes--;
                    requestsBeingWritten -= batch.size();
                    scheduleIfDue();
                });
        scheduleIfDue();
    }

    private List<Ticket> take() {
        int share = Math.max(SMALLEST_TO_SPLIT, (waiting.size() + requestsBeingWritten) * 55 / 100);
        int maxBatch = Math.min(share, config.get().postgres().maxBatch());
        List<Ticket> batch = new ArrayList<>();
        long now = System.nanoTime();
        long bytes = 0;
        while (!waiting.isEmpty()
                && batch.size() < maxBatch
                && (batch.isEmpty() || bytes + waiting.element().submission.bytes() <= MAX_BATCH_BYTES)) {
            Ticket ticket = waiting.remove();
            if (now - ticket.queuedNanos > MAX_WAIT_NANOS) {
                ticket.reply.complete(Refusals.OVERLOADED);
            } else {
                batch.add(ticket);
                bytes += ticket.submission.bytes();
            }
        }
        return batch;
    }

    /** After a time-out, those who queued behind the batch are told too, and do not each wait out another. */
    private void refuse(List<Ticket> batch, Throwable cause) {
        List<Ticket> refused = new ArrayList<>(batch);
        if (cause instanceof TimeoutException) {
            refused.addAll(waiting);
            waiting.clear();
        }
        refused.forEach(ticket -> ticket.reply.tryComplete(Refusals.notStored(cause)));
    }
}
