package io.sluice.gateway.admin.history;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.tree.Suggestions;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.ingest.Rehearsal;
import io.sluice.gateway.store.EventHistory;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.Supplier;

/** /events/{id}/replay. */
record ReplayRoutes(
        Supplier<Config> config,
        EventHistory events,
        EventRoutes views,
        Function<Rehearsal, Future<List<Rehearsal.Stored>>> store) {
    private static final String DESTINATIONS = "destinations";

    void mount(Api api) {
        api.create("/events/:id/replay", call -> call.body().compose(fields -> replay(call, fields)));
    }

    private Future<ObjectNode> replay(Call call, Fields fields) {
        call.allowOnly();
        fields.allowOnly(DESTINATIONS);
        UUID id = call.pathId(Ids::parseEvent, "event");
        Vertx vertx = call.context().vertx();
        return events.find(call.tenant(), id)
                .map(ReplayRoutes::found)
                .compose(entry -> events.body(call.tenant(), id)
                        .compose(body -> vertx.executeBlocking(
                                () -> rehearse(entry, found(body).original(), fields), false)))
                .compose(store)
                .compose(stored -> views.detail(call, stored.get(0).id())
                        .map(event -> stored.size() > 1 ? event.put("count", stored.size()) : event));
    }

    private Rehearsal rehearse(EventHistory.Entry entry, byte[] body, Fields fields) {
        if (entry.status().equals(EventStatus.HANDSHAKE.label())) {
            throw new ApiError(409, "A handshake is never delivered, so it cannot be replayed.");
        }
        if (!Rehearsal.keptWhole(entry, body)) {
            throw new ApiError(409, "This request was rejected, and its body was not kept whole.");
        }
        Config snapshot = config.get();
        Bridge bridge = snapshot.bridges().find(entry.event().bridge());
        if (bridge == null) {
            throw new ApiError(409, "The bridge \"" + entry.event().bridge().name() + "\" no longer exists.");
        }
        Rehearsal rehearsal =
                Rehearsal.replay(snapshot, fields.has(DESTINATIONS) ? narrowed(bridge, fields) : bridge, entry, body);
        Problem refusal = rehearsal.refusal();
        if (refusal != null) {
            throw new ApiError(refusal);
        }
        if (rehearsal.decisions().isEmpty()) {
            throw new ApiError(409, "The bridge now splits this request, and finds no items in it.");
        }
        return rehearsal;
    }

    private static Bridge narrowed(Bridge bridge, Fields fields) {
        JsonNode list = fields.json().path(DESTINATIONS);
        if (!list.isArray() || list.isEmpty() || !list.valueStream().allMatch(JsonNode::isTextual)) {
            throw fields.invalid(DESTINATIONS, "must be a list of one or more names");
        }
        List<String> wanted = list.valueStream().map(JsonNode::asText).toList();
        List<String> known = bridge.destinations().stream()
                .map(destination -> destination.key().name())
                .toList();
        for (String name : wanted) {
            if (!known.contains(name)) {
                throw fields.invalid(DESTINATIONS, Suggestions.unknown("destination", name, known));
            }
        }
        List<Destination> chosen = bridge.destinations().stream()
                .filter(destination -> wanted.contains(destination.key().name()))
                .toList();
        return new Bridge(
                bridge.key(), bridge.description(), bridge.active(), bridge.source(), bridge.routing(), chosen);
    }

    private static <T> T found(Optional<T> ofEvent) {
        return ofEvent.orElseThrow(() -> ApiError.notFound("event"));
    }
}
