package io.sluice.gateway.admin.history;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.fair.Owner;
import io.sluice.gateway.store.EventHistory;
import io.vertx.core.Future;

/** /events/{id}/replay. */
record ReplayRoutes(NodeParts node, EventHistory events, EventRoutes views) {
    void mount(Api api) {
        api.create("/events/:id/replay", call -> call.body().compose(fields -> replay(call, fields)));
    }

    private Future<ObjectNode> replay(Call call, Fields fields) {
        call.allowOnly();
        fields.allowOnly(Replays.DESTINATIONS);
        return events.whole(call.tenant(), call.pathId(Ids::parseEvent, "event"))
                .map(found -> found.orElseThrow(() -> ApiError.notFound("event")))
                .compose(event -> node.workers()
                        .forApi(
                                Owner.of(event.entry().event().bridge()),
                                () -> Replays.rehearse(
                                        node.config().get(), node.workers(), event, Replays.destinations(fields))))
                .compose(node.store())
                .compose(stored -> views.detail(call, stored.get(0).id())
                        .map(event -> stored.size() > 1 ? event.put("count", stored.size()) : event));
    }
}
