package io.sluice.gateway.feature.history.bulk;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.history.CancellationNotifier;
import io.sluice.gateway.feature.history.Erasures;
import io.sluice.gateway.feature.history.EventQuery;
import io.sluice.gateway.feature.history.EventSearch;
import io.sluice.gateway.model.EventStatus;
import io.sluice.gateway.platform.fair.Owner;
import io.sluice.gateway.platform.fair.Workers;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.support.Masking;
import io.vertx.core.Future;
import java.util.List;
import java.util.UUID;
import java.util.concurrent.Callable;
import java.util.function.Supplier;

/** Erases the events that a search finds. A turn's erasures and its progress are committed together. For one verticle. */
record BulkErasure(Supplier<Config> config, Workers workers, Database database, CancellationNotifier notifier)
        implements JobType {
    /** These may name the person who asked to be forgotten, so a job that is done no longer has them. */
    private static final List<String> PERSONAL_TERMS =
            List.of("q", "anywhere", "filter", "idempotency_key", "transaction_id");

    @Override
    public void check(String tenant, Fields request) {
        JobSearch plan = plan(tenant, request);
        JobType.refuseNulls(request);
        if (!plan.isFiltered()
                && request.names().stream().noneMatch(name -> !name.equals(PER_SECOND) && !name.equals("filter"))) {
            throw new ApiError(
                    422,
                    "An empty search would erase everything. Say what to erase, such as {\"q\": \"ada@example.com\"}.");
        }
    }

    @Override
    public Future<Void> take(JobStore.Turn turn) {
        Job job = turn.job();
        EventSearch search = new EventSearch(config, database, workers);
        return onWorker(job, () -> plan(job.tenant(), JobType.request(job)))
                .compose(plan -> job.progress().counted()
                        ? search.step(plan.query(), JobType.remaining(job, plan.span()), JobType.quota(job))
                                .map(plan::affordable)
                                .compose(step -> plan.matching(step, database, config.get(), workers)
                                        .compose(ids -> erase(turn, plan, step, ids)))
                        : count(turn, search, plan));
    }

    private Future<Void> count(JobStore.Turn turn, EventSearch search, JobSearch plan) {
        Job job = turn.job();
        return JobType.count(job, search, plan.query(), plan.span()).compose(advance -> {
            if (advance.progress().counted() && advance.progress().total() == 0) {
                // A misspelt bridge must not look like an erasure that succeeded.
                JobType.bridge(config.get(), job.tenant(), JobType.request(job));
            }
            return new JobStore(database).save(turn, advance);
        });
    }

    private Future<Void> erase(JobStore.Turn turn, JobSearch plan, EventSearch.Step step, List<UUID> ids) {
        // The other items of a batch may be other people's, and clearing out rejected requests must spare what was
        // recovered.
        int mostRecovered = plan.query().status() == EventStatus.REJECTED ? 0 : 1;
        Job job = turn.job();
        Job.Progress progress = job.progress()
                .plus(ids.size(), step.found().size() - ids.size(), requireNonNullElse(step.reached(), job.id()));
        return database.transaction(transaction -> Erasures.erase(transaction, job.tenant(), ids, mostRecovered)
                        .compose(cancelled -> {
                            JobStore jobs = new JobStore(transaction);
                            Future<?> saved = step.reached() == null
                                    ? jobs.save(turn, Job.Advance.ended(Job.Status.DONE, progress))
                                            .compose(done -> jobs.replaceRequest(job.id(), impersonal(job)))
                                    : jobs.save(
                                            turn, Job.Advance.running(progress, JobType.millisFor(ids.size(), job)));
                            return saved.map(cancelled);
                        }))
                .onSuccess(cancelled -> cancelled.ifPresent(notifier::cancelled))
                .mapEmpty();
    }

    private static String impersonal(Job job) {
        ObjectNode request = JobType.request(job).tree();
        PERSONAL_TERMS.stream().filter(request::has).forEach(name -> request.put(name, Masking.MASK));
        return request.toString();
    }

    /** The bridge need not exist any more. It blocks, to compile the filter. */
    private static JobSearch plan(String tenant, Fields request) {
        request.allowOnly(EventQuery.termsAnd(PER_SECOND));
        return JobSearch.read(tenant, request);
    }

    private <T> Future<T> onWorker(Job job, Callable<T> work) {
        return workers.forApi(new Owner(job.tenant(), BulkErasure.class), work);
    }
}
