package io.sluice.gateway.event;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import io.sluice.router.view.Body;
import io.sluice.router.view.EventView;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** What delivery needs to know of a request. Immutable, so verticles may share it. */
public record Event(
        UUID id,
        BridgeKey bridge,
        Message message,
        @Nullable String type,
        @Nullable String idempotencyKey) {
    public Instant receivedAt() {
        return Ids.time(id);
    }

    /** What selectors and rules see. */
    public EventView view(Body body) {
        return new EventView(
                message.method(), message.path(), message.query(), message.headers(), body::tree, this::meta);
    }

    private JsonNode meta() {
        return Json.object()
                .put("id", Ids.eventText(id))
                .put("type", type)
                .put("bridge", bridge.name())
                .put("received_at", Times.format(receivedAt()));
    }
}
