package io.sluice.gateway.feature.workbench.preview;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.history.EventHistory;
import io.sluice.gateway.model.Event;
import io.sluice.gateway.model.EventStatus;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.pipeline.intake.Decision;
import io.sluice.gateway.pipeline.intake.Outcome;
import io.sluice.gateway.pipeline.intake.RoutingDryRun;
import io.sluice.gateway.pipeline.shape.DryRun;
import io.sluice.router.Json;
import io.sluice.router.route.Ruling;
import io.vertx.core.Future;
import java.util.List;
import java.util.UUID;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The result of running one stored event through one version of a bridge. It evaluates rules, so create it off the event loops. */
final class VersionResult {
    private static final String NO_DESTINATION = "the bridge has no such destination";

    private final Config config;
    private final Bridge bridge;
    private final UnaryOperator<String> naming;
    private final RoutingDryRun routing;
    private final UUID id;

    /**
     * @param config one that holds this version of the bridge
     * @param naming what the preview calls each of its destinations
     */
    VersionResult(
            Config config, Bridge bridge, UnaryOperator<String> naming, EventHistory.Entry entry, Message message) {
        this.config = config;
        this.bridge = bridge;
        this.naming = naming;
        id = entry.event().id();
        routing = RoutingDryRun.asReceived(config, bridge, entry.replay(message));
    }

    /** What the event's record would say, by the names that it has there. */
    ObjectNode facts() {
        Event first = decisions().isEmpty() ? null : decisions().get(0).event();
        return Json.object()
                .put("status", status().label())
                .put("event_type", first == null ? null : first.type())
                .put("idempotency_key", first == null ? null : first.idempotencyKey())
                .put(
                        "split",
                        !isRefused() && routing.isBatch()
                                ? Integer.valueOf(decisions().size())
                                : null);
    }

    boolean isRefused() {
        return routing.refusal() != null;
    }

    /** Null when there is nothing to explain. */
    @Nullable
    String reason() {
        Outcome.Refused refusal = routing.refusal();
        if (refusal != null) {
            return refusal.detail();
        }
        return decisions().isEmpty()
                ? "split found no items"
                : decisions().get(0).reason();
    }

    /** The events that a destination would get: one or none, unless the request is split. */
    List<Event> routedTo(String destination) {
        int index = indexOf(destination);
        return index < 0
                ? List.of()
                : decisions().stream()
                        .filter(decision -> decision.rulings().matched(index))
                        .map(Decision::event)
                        // An item's id is new on each run, and would show in its headers and its envelope.
                        .map(event ->
                                new Event(id, event.bridge(), event.message(), event.type(), event.idempotencyKey()))
                        .toList();
    }

    /** Why a destination gets nothing. */
    @Nullable
    String stop(String destination) {
        int index = indexOf(destination);
        if (index < 0) {
            return NO_DESTINATION;
        }
        return decisions().isEmpty() ? reason() : decisions().get(0).stops().reason(index);
    }

    /** Whether a rule on the way to a destination could not be applied, as against not matching. */
    boolean fails(String destination) {
        int index = indexOf(destination);
        return index >= 0
                && decisions().stream()
                        .map(Decision::rulings)
                        .anyMatch(rulings -> (rulings.gate().matched()
                                        ? rulings.destinations().get(index)
                                        : rulings.gate())
                                instanceof Ruling.Failed);
    }

    Future<DryRun.Result> send(DryRun dryRun, Event event, String destination) {
        Destination to = bridge.destinations().get(indexOf(destination));
        String deadLetter = to.flow().deadLetter();
        return dryRun.comparable(event, deadLetter == null ? to : to.withDeadLetter(naming.apply(deadLetter)), config);
    }

    /** A script or an expression may read a clock or draw a random number. */
    boolean mayVary(String destination) {
        return bridge.destinations().get(indexOf(destination)).shape().transform() != null;
    }

    private List<Decision> decisions() {
        return isRefused() ? List.of() : routing.decisions();
    }

    private EventStatus status() {
        if (isRefused()) {
            return EventStatus.REJECTED;
        }
        return decisions().stream().allMatch(decision -> decision.routes().isEmpty())
                ? EventStatus.FILTERED
                : EventStatus.ACCEPTED;
    }

    private int indexOf(String destination) {
        return IntStream.range(0, bridge.destinations().size())
                .filter(i ->
                        naming.apply(bridge.destinations().get(i).key().name()).equals(destination))
                .findFirst()
                .orElse(-1);
    }
}
