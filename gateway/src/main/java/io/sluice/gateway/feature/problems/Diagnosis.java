package io.sluice.gateway.feature.problems;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.feature.problems.Trouble.Kind;
import io.sluice.gateway.feature.stats.TrafficReader;
import io.sluice.gateway.feature.stats.TrafficSubject;
import io.sluice.gateway.feature.stats.TrippedBreaker;
import io.sluice.gateway.feature.stats.Window;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.model.bridge.Bridges;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.pipeline.metrics.Count;
import io.sluice.gateway.pipeline.metrics.Counts;
import io.sluice.gateway.pipeline.metrics.Metrics;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Decides what is wrong with a tenant's bridges, from figures that have been read. It does no I/O. */
record Diagnosis(
        Bridges bridges,
        Map<DestinationKey, Metrics.Waiting> backlog,
        Map<DestinationKey, TrippedBreaker> breakers,
        Map<TrafficSubject, TrafficReader.Reading> traffic,
        Instant now) {
    static final Duration LATELY = Duration.ofHours(1);

    private static final Duration SLOW = Duration.ofMinutes(5);

    /** Anyone can send a bad request, so fewer are no problem for a bridge that has had an event since. */
    private static final int TELLING_COUNT = 5;

    /** Refusals that a corrected setting and a recovery make good. Any other is over once it has stopped. */
    private static final Set<Integer> RECOVERABLE = Set.of(401, 403, 422);

    private static final Duration STOPPED_AFTER = Duration.ofMinutes(5);

    Stream<Trouble> ofBridge(Bridge bridge, List<Causes.Group> rejected) {
        BridgeKey key = bridge.key();
        Trouble.Place place = Trouble.Place.of(key);
        String error = bridges.standing(key).error();
        if (error != null) {
            return Stream.of(new Trouble(
                    Kind.BRIDGE_ERROR,
                    place,
                    key.name() + " cannot run, and answers 503",
                    Trouble.Extent.of(null, null, error)));
        }
        TrafficReader.Reading source = traffic.get(TrafficSubject.of(key));
        Counts lately = source == null
                ? Counts.NONE
                : source.since(Window.last(LATELY, now).from());
        if (!bridge.active()) {
            long waiting = bridge.destinations().stream()
                    .mapToLong(each -> backlog.getOrDefault(each.key(), Metrics.Waiting.NONE)
                            .count())
                    .sum();
            return waiting + lately.get(Count.REJECTED) == 0
                    ? Stream.empty()
                    : Stream.of(new Trouble(
                            Kind.BRIDGE_INACTIVE,
                            place,
                            key.name() + " is inactive, and its senders get 503",
                            Trouble.Extent.of(waiting == 0 ? null : waiting, null, null)));
        }
        Stream<Trouble> notKept = Stream.of(lately.get(Count.LEFT_OUT))
                .filter(count -> count > 0)
                .map(count -> new Trouble(
                        Kind.REQUESTS_NOT_KEPT,
                        place,
                        key.name() + ": rejected requests were not kept, and cannot be recovered",
                        Trouble.Extent.of(count, Window.last(LATELY, now).from(), null)));
        return Stream.concat(
                rejected.stream()
                        .filter(group -> matters(group, source == null ? null : source.lastEventAt()))
                        .map(group -> of(Kind.REQUESTS_REJECTED, group, Titles.ofRequests(group), null)),
                notKept);
    }

    /** @param retrying the most recent first */
    Stream<Trouble> ofWaiting(DestinationKey key, List<Causes.Group> retrying) {
        Metrics.Waiting waiting = backlog.getOrDefault(key, Metrics.Waiting.NONE);
        Bridge bridge = bridges.find(key.bridge());
        if (bridges.standing(key.bridge()).error() != null || (bridge != null && !bridge.active())) {
            return Stream.empty();
        }
        Destination destination = bridges.find(key);
        if (destination == null) {
            return waiting.count() == 0
                    ? Stream.empty()
                    : ofBacklog(Kind.DESTINATION_MISSING, key, " is no longer configured", waiting);
        }
        if (destination.paused()) {
            return ofBacklog(Kind.DESTINATION_PAUSED, key, " is paused", waiting);
        }
        TrippedBreaker breaker = breakers.get(key);
        if (breaker != null && waiting.count() > 0) {
            return Stream.of(ofBreaker(key, breaker, waiting, retrying));
        }
        if (!retrying.isEmpty()) {
            return retrying.stream()
                    .map(group -> of(
                            Kind.DELIVERIES_RETRYING,
                            group,
                            Titles.ofDeliveries(group, false),
                            waiting.stages().nextDueAt()));
        }
        return waiting.oldest().compareTo(SLOW) > 0
                ? ofBacklog(Kind.BACKLOG_SLOW, key, whySlow(destination, waiting), waiting)
                : Stream.empty();
    }

    static Trouble ofFailed(Causes.Group group) {
        return of(Kind.DELIVERIES_FAILED, group, Titles.ofDeliveries(group, true), null);
    }

    /** All that wait are held up by one cause, whether or not they have been tried. */
    private static Trouble ofBreaker(
            DestinationKey key, TrippedBreaker breaker, Metrics.Waiting waiting, List<Causes.Group> retrying) {
        Causes.Group latest = retrying.isEmpty() ? null : retrying.get(0);
        Trouble.Extent last = latest == null ? Trouble.Extent.of(null, null, null) : latest.extent();
        return new Trouble(
                Kind.BREAKER_OPEN,
                Trouble.Place.of(key),
                null,
                latest == null ? key.name() + " keeps failing" : Titles.ofDeliveries(latest, false),
                new Trouble.Extent(
                        waiting.count(),
                        true,
                        waiting.stages().since(),
                        last.lastAt(),
                        last.lastError(),
                        last.lastReply(),
                        last.event()),
                breaker.nextAttemptAt(waiting));
    }

    private static Stream<Trouble> ofBacklog(Kind kind, DestinationKey key, String news, Metrics.Waiting waiting) {
        return Stream.of(new Trouble(
                kind,
                Trouble.Place.of(key),
                key.name() + news,
                Trouble.Extent.of(waiting.count(), waiting.stages().since(), null)));
    }

    private static String whySlow(Destination destination, Metrics.Waiting waiting) {
        if (waiting.stages().deferred() > 0) {
            return " waits for the source's rate limit";
        }
        return destination.target().isPulled() ? " waits for a consumer" : " is falling behind";
    }

    private boolean matters(Causes.Group group, @Nullable Instant lastEventAt) {
        Instant last = requireNonNull(group.extent().lastAt());
        return (RECOVERABLE.contains(requireNonNull(group.status())) || last.isAfter(now.minus(STOPPED_AFTER)))
                && (requireNonNull(group.extent().count()) >= TELLING_COUNT
                        || lastEventAt == null
                        || lastEventAt.isBefore(last));
    }

    private static Trouble of(Kind kind, Causes.Group group, String title, @Nullable Instant nextAttemptAt) {
        return new Trouble(kind, group.place(), group.cause(), title, group.extent(), nextAttemptAt);
    }
}
