package io.sluice.gateway.admin.history;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Access;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.delivery.ForwardedHeaders;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.store.EventHistory;
import io.sluice.router.Json;
import io.vertx.core.Future;
import java.util.Arrays;
import java.util.Map;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** /events/{id}/request: an event as {@code format: raw} would send it, for a client that forwards it. */
record RequestRoutes(EventHistory events) {
    void mount(Api api) {
        api.get("/events/:id/request", this::request);
    }

    private Future<ObjectNode> request(Call call) {
        call.allowOnly();
        return events.find(call.tenant(), call.pathId(Ids::parseEvent, "event"))
                .map(found -> found.orElseThrow(() -> ApiError.notFound("event")))
                .map(entry -> view(entry, call.caller().may(Access.CHANGE)));
    }

    /**
     * A source's own credentials were never stored. Any other is meant for the application, and is given only to a key
     * that could as well send the event somewhere, and only for a request that could be delivered.
     */
    private static ObjectNode view(EventHistory.Entry entry, boolean mayDeliver) {
        Message message = entry.event().message();
        boolean whole = mayDeliver && !entry.status().equals(EventStatus.REJECTED.label());
        ArrayNode withheld = Json.array();
        Predicate<String> given = name -> {
            boolean secret = !whole && Masking.looksLikeCredential(name);
            if (secret) {
                withheld.add(name);
            }
            return !secret;
        };
        ObjectNode view = Json.object()
                .put("method", message.method())
                .put("path", message.path())
                .put(
                        "query",
                        Arrays.stream(message.query().split("&", -1))
                                .filter(pair -> !pair.endsWith("=" + Masking.MASK) && given.test(pair.split("=", 2)[0]))
                                .collect(Collectors.joining("&")));
        ArrayNode headers = view.putArray("headers");
        for (Map.Entry<String, String> line : ForwardedHeaders.of(message)) {
            if (given.test(line.getKey())) {
                headers.addObject().put("name", line.getKey()).put("value", line.getValue());
            }
        }
        return view.set("withheld", withheld);
    }
}
