package io.sluice.gateway.feature.problems;

import io.sluice.gateway.api.TenantSlots;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.stats.TrafficReader;
import io.sluice.gateway.feature.stats.Window;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.model.bridge.Bridges;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.pipeline.metrics.Metrics;
import io.sluice.gateway.platform.http.Problem;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Finds what is wrong with a tenant's bridges. Every open dashboard asks again and again, so callers share a survey,
 * and it is reused for ten times as long as it took. For one verticle.
 */
final class Surveys {
    private static final int REST_FACTOR = 10;
    private static final Duration LONGEST_REST = Duration.ofSeconds(30);
    private static final int MOST_LISTED = 500;

    /** @param truncated whether there may be more */
    record Survey(Instant at, List<Trouble> troubles, boolean truncated) {}

    /** @param bridge null for all of the tenant's */
    private record Scope(String tenant, @Nullable String bridge) {
        boolean covers(BridgeKey key) {
            return key.tenant().equals(tenant) && (bridge == null || bridge.equals(key.name()));
        }
    }

    private final Vertx vertx;
    private final Supplier<Config> config;
    private final Metrics metrics;
    private final TrafficReader traffic;
    private final Causes causes;
    private final Map<Scope, Future<Survey>> current = new HashMap<>();
    private final TenantSlots slots = new TenantSlots(
            64, 4, Problem.unavailable("Too many lists of problems are being made. Try again shortly."));

    Surveys(Vertx vertx, Supplier<Config> config, Metrics metrics, TrafficReader traffic, Causes causes) {
        this.vertx = vertx;
        this.config = config;
        this.metrics = metrics;
        this.traffic = traffic;
        this.causes = causes;
    }

    Future<Survey> of(String tenant, @Nullable String bridge) {
        Scope scope = new Scope(tenant, bridge);
        Future<Survey> known = current.get(scope);
        if (known != null) {
            return known;
        }
        long began = System.nanoTime();
        Future<Survey> survey = slots.run(tenant, () -> make(scope));
        current.put(scope, survey);
        return survey.onComplete(ended -> {
            long rest = Math.min(
                    TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - began) * REST_FACTOR, LONGEST_REST.toMillis());
            vertx.setTimer(rest + 1, timer -> current.remove(scope));
        });
    }

    private Future<Survey> make(Scope scope) {
        Instant now = Instant.now();
        return traffic.breakers(scope.tenant())
                .compose(breakers -> traffic.ofBridges(
                                scope.tenant(),
                                scope.bridge(),
                                List.of(Window.last(Diagnosis.LATELY, now).from()))
                        .map(readings ->
                                new Diagnosis(config.get().bridges(), metrics.backlog(), breakers, readings, now)))
                .compose(diagnosis -> make(scope, diagnosis));
    }

    /** One statement at a time, so that other tenants' surveys get their turns in between. */
    private Future<Survey> make(Scope scope, Diagnosis diagnosis) {
        List<Bridge> bridges = diagnosis.bridges().all().stream()
                .filter(bridge -> scope.covers(bridge.key()))
                .toList();
        List<DestinationKey> configured = bridges.stream()
                .flatMap(bridge -> bridge.destinations().stream())
                .map(Destination::key)
                .toList();
        List<Trouble.Place> tried = configured.stream()
                .filter(key -> diagnosis
                                .backlog()
                                .getOrDefault(key, Metrics.Waiting.NONE)
                                .stages()
                                .retrying()
                        > 0)
                .map(Trouble.Place::of)
                .toList();
        List<Trouble.Place> everNamed = Stream.concat(
                        configured.stream(),
                        bridges.stream().flatMap(bridge -> formerKeys(diagnosis.bridges(), bridge.key())))
                .distinct()
                .map(Trouble.Place::of)
                .toList();
        return causes.ofFailed(scope.tenant(), everNamed)
                .compose(failed -> causes.ofRetrying(scope.tenant(), tried)
                        .compose(retrying -> causes.ofRejected(
                                        scope.tenant(),
                                        bridges.stream()
                                                .map(bridge -> Trouble.Place.of(bridge.key()))
                                                .toList())
                                .compose(rejected -> vertx.executeBlocking(
                                        () -> {
                                            Stream<DestinationKey> destinations = Stream.concat(
                                                    configured.stream(),
                                                    diagnosis.backlog().keySet().stream()
                                                            .filter(key -> scope.covers(key.bridge())));
                                            return survey(
                                                    diagnosis,
                                                    bridges,
                                                    destinations.distinct(),
                                                    byPlace(failed),
                                                    byPlace(retrying),
                                                    byPlace(rejected));
                                        },
                                        false))));
    }

    private static Stream<DestinationKey> formerKeys(Bridges bridges, BridgeKey bridge) {
        return bridges.standing(bridge).lineage().formerNames().stream().map(name -> new DestinationKey(bridge, name));
    }

    private static Survey survey(
            Diagnosis diagnosis,
            List<Bridge> bridges,
            Stream<DestinationKey> destinations,
            Map<Trouble.Place, List<Causes.Group>> failed,
            Map<Trouble.Place, List<Causes.Group>> retrying,
            Map<Trouble.Place, List<Causes.Group>> rejected) {
        List<Trouble> all = Stream.of(
                        bridges.stream()
                                .flatMap(bridge -> diagnosis.ofBridge(
                                        bridge, rejected.getOrDefault(Trouble.Place.of(bridge.key()), List.of()))),
                        destinations.flatMap(key ->
                                diagnosis.ofWaiting(key, retrying.getOrDefault(Trouble.Place.of(key), List.of()))),
                        failed.values().stream().flatMap(List::stream).map(Diagnosis::ofFailed))
                .flatMap(part -> part)
                // Not by count, so that a row keeps its place under the pointer.
                .sorted(Comparator.comparing(Trouble::kind)
                        .thenComparing(trouble -> trouble.place().toString())
                        .thenComparing(Trouble::causeKey))
                .toList();
        boolean truncated = all.size() > MOST_LISTED
                || Stream.of(failed, retrying, rejected).anyMatch(places -> places.size() >= Causes.MOST_PLACES);
        return new Survey(diagnosis.now(), all.stream().limit(MOST_LISTED).toList(), truncated);
    }

    private static Map<Trouble.Place, List<Causes.Group>> byPlace(List<Causes.Group> groups) {
        return groups.stream().collect(Collectors.groupingBy(Causes.Group::place));
    }
}
