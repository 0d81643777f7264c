package io.sluice.gateway.admin.history;

import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.store.DeliveryHistory;
import io.sluice.gateway.store.EventHistory;

/** Events and deliveries: finding them, and sending them again. */
public final class HistoryApi {
    private HistoryApi() {}

    public static void mount(Api api, NodeParts node) {
        EventHistory events = new EventHistory(node.database());
        DeliveryHistory deliveries = new DeliveryHistory(node.database());
        DeliveryViews deliveryViews = new DeliveryViews(node.config(), node.metrics());
        EventRoutes eventRoutes = new EventRoutes(node.vertx(), events, deliveries, deliveryViews);
        eventRoutes.mount(api);
        new RequestRoutes(events).mount(api);
        new ReplayRoutes(node.config(), events, eventRoutes, node.store()).mount(api);
        new DeliveryRoutes(node.config(), deliveries, deliveryViews, node.dispatcher()).mount(api);
    }
}
