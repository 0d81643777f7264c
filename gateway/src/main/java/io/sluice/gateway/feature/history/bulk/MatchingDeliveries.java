package io.sluice.gateway.feature.history.bulk;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.api.Fields;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.history.DeliveryHistory;
import io.sluice.gateway.feature.history.EventQuery;
import io.sluice.gateway.feature.history.EventSearch;
import io.sluice.gateway.feature.history.IdRange;
import io.sluice.gateway.feature.history.Replays;
import io.sluice.gateway.feature.history.SearchTerms;
import io.sluice.gateway.model.DeliveryStatus;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.platform.fair.Owner;
import io.sluice.gateway.platform.fair.Workers;
import io.sluice.gateway.platform.postgres.Database;
import io.vertx.core.Future;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** Finds, a turn at a time, the deliveries in one status whose events a job's search finds. For one verticle. */
record MatchingDeliveries(Supplier<Config> config, Workers workers, Database database) {
    private static final int CHECKED_IN_A_TURN = 500;

    private static final String ENDED_BY = "ended_by";

    record Plan(JobSearch search, DeliveryStatus status, Instant endedBy) {}

    /**
     * It blocks, to compile the filter.
     *
     * @param statuses those that "delivery_status" may name. The first applies without it
     */
    Plan plan(String tenant, Fields request, List<DeliveryStatus> statuses) {
        request.allowOnly(EventQuery.termsAnd(JobType.PER_SECOND, ENDED_BY));
        JobSearch search = JobSearch.read(tenant, request);
        Bridge bridge = JobType.bridge(config.get(), tenant, request);
        DeliveryStatus status = requireNonNullElse(search.query().deliveryStatus(), statuses.get(0));
        if (!statuses.contains(status)) {
            throw request.invalid(
                    "delivery_status",
                    "must be " + statuses.stream().map(DeliveryStatus::label).collect(Collectors.joining(" or ")));
        }
        String destination = search.query().destination();
        // The deliveries of a destination that was removed can still be cancelled.
        if (bridge != null
                && destination != null
                && !statuses.contains(DeliveryStatus.PENDING)
                && !config.get()
                        .bridges()
                        .standing(bridge.key())
                        .lineage()
                        .formerNames()
                        .contains(destination)) {
            Replays.narrowed(bridge, "destination", List.of(destination));
        }
        Instant endedBy = SearchTerms.of(request).moment(ENDED_BY);
        if (endedBy != null && status == DeliveryStatus.PENDING) {
            throw request.invalid(ENDED_BY, "does not apply to pending deliveries");
        }
        return new Plan(search, status, requireNonNullElse(endedBy, Instant.MAX));
    }

    /** Many while the job is counting, and afterwards no more than it may deal with in one turn. */
    Future<DeliveryHistory.Step> next(Job job, List<DeliveryStatus> statuses) {
        return workers.forApi(
                        new Owner(job.tenant(), MatchingDeliveries.class),
                        () -> plan(job.tenant(), JobType.request(job), statuses))
                .compose(plan -> next(job, plan));
    }

    private Future<DeliveryHistory.Step> next(Job job, Plan plan) {
        JobSearch search = plan.search();
        EventQuery query = search.query();
        int wanted = job.progress().counted() ? JobType.quota(job) : JobType.COUNTED_IN_A_TURN;
        boolean needsEvents = search.isFiltered() || !query.isDecidedByDeliveries();
        int limit = needsEvents ? CHECKED_IN_A_TURN : wanted;
        return new DeliveryHistory(database)
                .step(
                        new DeliveryHistory.Search(
                                job.tenant(),
                                query.bridge(),
                                query.destination(),
                                plan.status(),
                                null,
                                JobType.remaining(job, search.span()),
                                limit),
                        query.cause())
                .compose(found -> needsEvents ? ofMatchingEvents(search, found, wanted) : Future.succeededFuture(found))
                .map(found -> plan.status() == DeliveryStatus.PENDING ? found : endedInTime(job, plan, found));
    }

    /** Whoever started the job cannot have meant one that ended later. */
    private static DeliveryHistory.Step endedInTime(Job job, Plan plan, DeliveryHistory.Step found) {
        Instant latest = Collections.min(List.of(Ids.time(job.id()), plan.endedBy()));
        return new DeliveryHistory.Step(
                found.deliveries().stream()
                        .filter(delivery -> !requireNonNull(delivery.updatedAt())
                                .truncatedTo(ChronoUnit.MILLIS)
                                .isAfter(latest))
                        .toList(),
                found.reached());
    }

    private Future<DeliveryHistory.Step> ofMatchingEvents(
            JobSearch search, DeliveryHistory.Step candidates, int wanted) {
        List<UUID> events = candidates.deliveries().stream()
                .map(MatchingDeliveries::eventOf)
                .distinct()
                .toList();
        return new EventSearch(config, database, workers)
                .step(search.query().among(events), IdRange.OLDEST_FIRST, CHECKED_IN_A_TURN + 1)
                .map(search::affordable)
                .compose(step -> search.matching(step, database, config.get(), workers)
                        .map(Set::copyOf)
                        .map(matches -> {
                            List<DeliveryHistory.Entry> found = candidates.deliveries().stream()
                                    .filter(delivery -> matches.contains(eventOf(delivery)))
                                    .toList();
                            if (found.size() > wanted) {
                                return new DeliveryHistory.Step(
                                        found.subList(0, wanted),
                                        found.get(wanted - 1).id());
                            }
                            // The last candidate's event may have more deliveries, which its own id would pass.
                            boolean checkedAll = events.isEmpty()
                                    || step.reached() == null
                                    || step.reached().equals(events.get(events.size() - 1));
                            return new DeliveryHistory.Step(found, checkedAll ? candidates.reached() : step.reached());
                        }));
    }

    private static UUID eventOf(DeliveryHistory.Entry delivery) {
        return Ids.eventOf(delivery.id());
    }
}
