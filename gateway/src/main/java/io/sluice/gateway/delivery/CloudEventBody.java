package io.sluice.gateway.delivery;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.SourceFormat;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.event.Times;
import io.sluice.router.Json;
import io.sluice.router.view.Body;
import io.sluice.router.view.CloudEventForm;
import io.sluice.router.view.MediaType;
import java.util.Optional;

/** An event as a structured CloudEvent. */
final class CloudEventBody {
    private static final String UNTYPED = "io.sluice.event";

    private CloudEventBody() {}

    static JsonNode of(Event event, Config config) {
        Message message = event.message();
        Body body = message.readableBody(config.server().maxBody());
        Bridge bridge = config.bridges().find(event.bridge());
        boolean arrivedAsOne = (bridge != null && bridge.source().format() == SourceFormat.CLOUDEVENTS)
                || CloudEventForm.declared(message.headers(), MediaType.parse(message.header("Content-Type")));
        return (arrivedAsOne ? message.asCloudEvent(body) : Optional.<JsonNode>empty())
                .orElseGet(() -> wrap(event, body));
    }

    private static JsonNode wrap(Event event, Body body) {
        ObjectNode wrapped = Json.object()
                .put("specversion", "1.0")
                .put("id", Ids.eventText(event.id()))
                .put(
                        "source",
                        "/t/" + event.bridge().tenant() + "/in/"
                                + event.bridge().name())
                .put("type", event.type() == null || event.type().isEmpty() ? UNTYPED : event.type())
                .put("time", Times.format(event.receivedAt()));
        // Forms and mislabelled JSON go as the fields that rules see.
        String contentType = body.tree().isContainerNode()
                ? "application/json"
                : event.message().header("Content-Type");
        CloudEventForm.putData(wrapped, contentType, body);
        return wrapped;
    }
}
