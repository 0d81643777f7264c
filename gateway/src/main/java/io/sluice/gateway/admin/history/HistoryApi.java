package io.sluice.gateway.admin.history;

import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.store.EventHistory;

/** Events and deliveries: finding them, and sending them again. */
public final class HistoryApi {
    private HistoryApi() {}

    public static void mount(Api api, NodeParts node) {
        DeliveryViews deliveryViews = new DeliveryViews(
                new WaitReasons(node.config(), node.metrics(), node.dispatcher().states()));
        Recalls recalls = new Recalls(node);
        EventRoutes eventRoutes = new EventRoutes(node, deliveryViews, recalls);
        eventRoutes.mount(api);
        new SearchRoutes(node, deliveryViews).mount(api);
        EventHistory events = new EventHistory(node.database());
        new RequestRoutes(events).mount(api);
        new ReplayRoutes(node, events, eventRoutes).mount(api);
        new DeliveryRoutes(node, deliveryViews, recalls).mount(api);
        recalls.start();
    }
}
