package io.sluice.gateway.feature.history.bulk;

import io.sluice.gateway.api.Fields;
import io.sluice.gateway.feature.history.CancellationNotifier;
import io.sluice.gateway.feature.history.DeliveryHistory;
import io.sluice.gateway.model.DeliveryStatus;
import io.sluice.gateway.pipeline.queue.Cancellations;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.postgres.Statements;
import io.vertx.core.Future;
import java.util.List;
import java.util.UUID;

/** Cancels pending deliveries, or failed ones. A turn's cancellations and its progress are committed together. For one verticle. */
record BulkCancellation(MatchingDeliveries deliveries, Database database, CancellationNotifier notifier)
        implements JobType {
    private static final List<DeliveryStatus> STATUSES = List.of(DeliveryStatus.PENDING, DeliveryStatus.FAILED);

    @Override
    public void check(String tenant, Fields request) {
        JobType.refuseNulls(request);
        deliveries.plan(tenant, request, STATUSES);
    }

    @Override
    public Future<Void> take(JobStore.Turn turn) {
        Job job = turn.job();
        return deliveries
                .next(job, STATUSES)
                .compose(found -> job.progress().counted()
                        ? cancel(turn, found)
                        : new JobStore(database)
                                .save(
                                        turn,
                                        Job.Advance.running(
                                                job.progress()
                                                        .counting(
                                                                found.deliveries()
                                                                        .size(),
                                                                found.reached()),
                                                0)));
    }

    private Future<Void> cancel(JobStore.Turn turn, DeliveryHistory.Step found) {
        List<UUID> ids =
                found.deliveries().stream().map(DeliveryHistory.Entry::id).toList();
        if (found.deliveries().stream().allMatch(delivery -> delivery.status() == DeliveryStatus.FAILED)) {
            // No node holds these, and the statistics have counted them already.
            return database.transaction(transaction -> new Cancellations(transaction)
                            .cancelFailed(ids)
                            .compose(count -> save(transaction, turn, found, count)))
                    .mapEmpty();
        }
        return database.transaction(transaction -> new Cancellations(transaction)
                        .cancelEach(
                                ids,
                                "cancelled by the bulk job "
                                        + Job.IDS.text(turn.job().id()))
                        .compose(cancelled ->
                                save(transaction, turn, found, cancelled.size()).map(cancelled)))
                .onSuccess(notifier::cancelled)
                .mapEmpty();
    }

    private static Future<Void> save(
            Statements transaction, JobStore.Turn turn, DeliveryHistory.Step found, int cancelled) {
        return new JobStore(transaction)
                .save(
                        turn,
                        JobType.after(turn.job(), cancelled, found.deliveries().size() - cancelled, found.reached()));
    }
}
