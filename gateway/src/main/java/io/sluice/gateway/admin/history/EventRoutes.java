package io.sluice.gateway.admin.history;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.explain.Stops;
import io.sluice.gateway.store.DeliveryHistory;
import io.sluice.gateway.store.EventHistory;
import io.sluice.gateway.support.Buffers;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** /events. */
final class EventRoutes {
    private final Vertx vertx;
    private final EventHistory events;
    private final DeliveryHistory deliveries;
    private final DeliveryViews deliveryViews;

    EventRoutes(Vertx vertx, EventHistory events, DeliveryHistory deliveries, DeliveryViews deliveryViews) {
        this.vertx = vertx;
        this.events = events;
        this.deliveries = deliveries;
        this.deliveryViews = deliveryViews;
    }

    void mount(Api api) {
        api.get("/events", this::list);
        api.get("/events/:id", this::one);
        api.raw(HttpMethod.GET, "/events/:id/body", this::body);
    }

    private Future<ObjectNode> list(Call call) {
        call.allowOnly("bridge", "status", "transaction_id", "transaction_ids", "provider_status", "limit", "cursor");
        EventHistory.Search search = new EventHistory.Search(
                call.tenant(),
                call.text("bridge"),
                call.oneOf("status", EventStatus.class),
                transactionId(call),
                call.text("provider_status"),
                call.cursor(Ids::parseEvent),
                call.limit() + 1);
        return events.list(search)
                .compose(found -> vertx.executeBlocking(() -> call.page(found, EventViews::summary), false));
    }

    /** The parameter may also be spelt as the event's field is. */
    private static @Nullable String transactionId(Call call) {
        String singular = call.text("transaction_id");
        String plural = call.text("transaction_ids");
        if (singular != null && plural != null) {
            throw new ApiError(400, "Give \"transaction_id\" or \"transaction_ids\", not both.");
        }
        return singular != null ? singular : plural;
    }

    private Future<ObjectNode> one(Call call) {
        return detail(call, call.pathId(Ids::parseEvent, "event"));
    }

    Future<ObjectNode> detail(Call call, UUID id) {
        return events.find(call.tenant(), id)
                .map(found -> found.orElseThrow(() -> ApiError.notFound("event")))
                .map(entry -> EventViews.summary(entry).<ObjectNode>set("stopped", Stops.read(entry.stops())))
                .compose(event -> deliveries
                        .list(DeliveryHistory.Search.ofEvent(call.tenant(), id))
                        .map(found -> {
                            ArrayNode list = event.putArray("deliveries");
                            found.forEach(delivery -> list.insert(0, deliveryViews.summary(delivery)));
                            return event;
                        }));
    }

    /** Always a download, so that no browser runs what a sender wrote. */
    private Future<?> body(Call call) {
        UUID id = call.pathId(Ids::parseEvent, "event");
        return events.body(call.tenant(), id)
                .compose(found ->
                        vertx.executeBlocking(found.orElseThrow(() -> ApiError.notFound("event"))::original, false))
                .compose(bytes -> call.context()
                        .response()
                        .putHeader(HttpHeaders.CONTENT_TYPE, "application/octet-stream")
                        .putHeader(
                                HttpHeaders.CONTENT_DISPOSITION, "attachment; filename=\"" + Ids.eventText(id) + "\"")
                        .end(Buffers.wrap(bytes)));
    }
}
