package io.sluice.gateway.admin.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.delivery.Dispatcher;
import io.sluice.gateway.event.DeliveryStatus;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.store.Claims;
import io.sluice.gateway.store.DeliveryHistory;
import io.vertx.core.Future;
import java.util.List;
import java.util.function.Supplier;

/** /deliveries. */
final class DeliveryRoutes {
    private final Supplier<Config> config;
    private final DeliveryHistory deliveries;
    private final DeliveryViews views;
    private final Dispatcher dispatcher;

    DeliveryRoutes(Supplier<Config> config, DeliveryHistory deliveries, DeliveryViews views, Dispatcher dispatcher) {
        this.config = config;
        this.deliveries = deliveries;
        this.views = views;
        this.dispatcher = dispatcher;
    }

    void mount(Api api) {
        api.get("/deliveries", this::list);
        api.get("/deliveries/:id", this::one);
        api.post("/deliveries/:id/retry", this::retry);
    }

    private Future<ObjectNode> list(Call call) {
        call.allowOnly("bridge", "destination", "status", "event_id", "limit", "cursor");
        DeliveryHistory.Search search = new DeliveryHistory.Search(
                call.tenant(),
                call.text("bridge"),
                call.text("destination"),
                call.oneOf("status", DeliveryStatus.class),
                call.parsed("event_id", Ids::parseEvent, "an event's id"),
                call.cursor(Ids::parseDelivery),
                call.limit() + 1);
        return deliveries.list(search).map(found -> call.page(found, views::summary));
    }

    private Future<ObjectNode> one(Call call) {
        return find(call)
                .compose(delivery ->
                        deliveries.attempts(delivery.id()).map(attempts -> views.detail(delivery, attempts)));
    }

    private Future<ObjectNode> retry(Call call) {
        return find(call).compose(delivery -> {
            if (delivery.status() == DeliveryStatus.DELIVERED) {
                throw new ApiError(409, "This delivery has been delivered, so there is nothing to retry.");
            }
            Destination destination = config.get().bridges().find(delivery.destination());
            if (destination == null) {
                throw new ApiError(409, "The destination " + delivery.destination() + " is not in the configuration.");
            }
            return deliveries
                    .retry(call.tenant(), delivery.id(), destination.retries().maxAge())
                    .compose(ignored -> one(call))
                    .onSuccess(
                            ignored -> dispatcher.dispatch(List.of(), List.of(new Claims.Due(destination.key(), 0))));
        });
    }

    private Future<DeliveryHistory.Entry> find(Call call) {
        return deliveries
                .find(call.tenant(), call.pathId(Ids::parseDelivery, "delivery"))
                .map(found -> found.orElseThrow(() -> ApiError.notFound("delivery")));
    }
}
