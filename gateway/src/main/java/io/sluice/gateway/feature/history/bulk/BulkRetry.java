package io.sluice.gateway.feature.history.bulk;

import io.sluice.gateway.api.Fields;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.history.DeliveryHistory;
import io.sluice.gateway.feature.history.Retries;
import io.sluice.gateway.model.DeliveryStatus;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.pipeline.delivery.Dispatcher;
import io.sluice.gateway.pipeline.queue.Claims;
import io.sluice.gateway.platform.fair.Workers;
import io.sluice.gateway.platform.postgres.Database;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Queues failed or cancelled deliveries again. A turn's deliveries and its progress are committed together. For one verticle. */
record BulkRetry(Supplier<Config> config, Workers workers, Dispatcher dispatcher, Database database)
        implements JobType {
    private static final List<DeliveryStatus> STATUSES = List.of(DeliveryStatus.FAILED, DeliveryStatus.CANCELLED);

    @Override
    public void check(String tenant, Fields request) {
        new MatchingDeliveries(config, workers, database).plan(tenant, request, STATUSES);
    }

    @Override
    public Future<Void> take(JobStore.Turn turn) {
        Job job = turn.job();
        return new MatchingDeliveries(config, workers, database)
                .next(job, STATUSES)
                .compose(found -> {
                    List<DeliveryHistory.Entry> failed = found.deliveries();
                    if (job.progress().counted()) {
                        return requeue(turn, failed, found.reached());
                    }
                    return new JobStore(database)
                            .save(
                                    turn,
                                    Job.Advance.running(job.progress().counting(failed.size(), found.reached()), 0));
                });
    }

    private Future<Void> requeue(JobStore.Turn turn, List<DeliveryHistory.Entry> failed, @Nullable UUID reached) {
        Job job = turn.job();
        List<Retries.Retry> retries = new ArrayList<>();
        Set<Claims.Due> due = new HashSet<>();
        for (DeliveryHistory.Entry delivery : failed) {
            Destination destination = delivery.destinationIn(config.get().bridges());
            if (destination != null) {
                retries.add(new Retries.Retry(delivery.id(), destination));
                due.add(new Claims.Due(destination.key(), 0));
            }
        }
        return database.transaction(transaction -> new Retries(transaction)
                        .requeue(retries)
                        .compose(queued -> new JobStore(transaction)
                                .save(turn, JobType.after(job, queued, failed.size() - queued, reached))))
                .onSuccess(ignored -> dispatcher.dispatch(List.of(), due));
    }
}
