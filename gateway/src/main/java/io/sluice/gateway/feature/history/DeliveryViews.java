package io.sluice.gateway.feature.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.Masks;
import io.sluice.gateway.destination.RecordedHeads;
import io.sluice.gateway.model.Attempt;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.platform.support.Times;
import io.sluice.router.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Deliveries as the API shows them. */
record DeliveryViews(WaitReasons waits) {

    /** What a viewer gets of an attempt at a masked event. Any other field may repeat the event. */
    private static final Set<String> SAFE_IN_AN_ATTEMPT =
            Set.of("number", "started_at", "duration_ms", "response_status", "batch_size", "replied");

    ObjectNode summary(DeliveryHistory.Entry stored, Masks masks) {
        DeliveryHistory.Entry delivery =
                stored.withError(masks.error(stored.destination().bridge(), stored.id(), stored.error()));
        ObjectNode view = summary(delivery);
        if (isMasked(stored, masks)) {
            ArrayNode withheld = view.put("masked", true).putArray("withheld");
            if (!delivery.equals(stored)) {
                withheld.add("reason");
            }
        }
        return view;
    }

    private ObjectNode summary(DeliveryHistory.Entry delivery) {
        UUID failed = Ids.failedBefore(delivery.id());
        Instant next = waits.nextAttempt(delivery);
        return Json.object()
                .put("id", Ids.deliveryText(delivery.id()))
                .put("event_id", Ids.eventText(Ids.eventOf(delivery.id())))
                .put("bridge", delivery.destination().bridge().name())
                .put("destination", delivery.destination().name())
                .put("dead_letter_of", failed == null ? null : Ids.deliveryText(failed))
                .put("status", delivery.status().label())
                .put("reason", delivery.stage() == null ? delivery.error() : waits.of(delivery, delivery.stage()))
                .put("attempt_count", delivery.attempts())
                .put("response_status", delivery.responseStatus())
                .put("created_at", Times.format(Ids.time(delivery.id())))
                .put("updated_at", Times.format(requireNonNullElse(delivery.updatedAt(), Ids.time(delivery.id()))))
                .put("next_attempt_at", next == null ? null : Times.format(next));
    }

    /** @param event null if it is no longer stored */
    ObjectNode detail(DeliveryHistory.Entry delivery, List<Attempt> attempts, @Nullable Message event, Masks masks) {
        ObjectNode view = summary(delivery, masks);
        ArrayNode list = view.putArray("attempts");
        for (Attempt attempt : attempts) {
            ObjectNode shown = list.addObject()
                    .put("number", attempt.number())
                    .put("started_at", Times.format(attempt.startedAt()))
                    .put("duration_ms", attempt.durationMillis())
                    .put("response_status", attempt.responseStatus())
                    .put("response_body", new String(attempt.responseBody(), UTF_8))
                    .put("error", attempt.error());
            JsonNode trace = trace(delivery, attempt);
            shown.put(
                            "batch_size",
                            trace.has("batch")
                                    ? Integer.valueOf(trace.path("batch").asInt())
                                    : null)
                    .put("replied", trace.path("replied").asBoolean());
            shown.set("request", trace.get("request"));
            if (event != null && trace.has(RecordedHeads.MESSAGE)) {
                RecordedHeads message = RecordedHeads.read(trace.get(RecordedHeads.MESSAGE), delivery.id(), event);
                ObjectNode request = shown.withObjectProperty("request")
                        .put("method", message.method())
                        .put("url", message.url());
                message.sent().forEach(request.putObject("headers")::put);
            }
            JsonNode heads = trace.get(RecordedHeads.HTTP);
            shown.set(
                    "http",
                    heads == null || event == null ? null : http(RecordedHeads.read(heads, delivery.id(), event)));
            shown.set("logs", trace.has("logs") ? trace.get("logs") : Json.array());
            if (isMasked(delivery, masks)) {
                withhold(shown, masks.error(delivery.destination().bridge(), delivery.id(), attempt.error()));
            }
        }
        return view;
    }

    private static ObjectNode http(RecordedHeads heads) {
        ObjectNode view = Json.object().put("method", heads.method()).put("url", heads.url());
        heads.sent().forEach(view.putObject("request_headers")::put);
        heads.fromEvent().forEach(view.putArray("from_event")::add);
        heads.received().forEach(view.putObject("response_headers")::put);
        return view.put("connected", heads.connected()).put("truncated", heads.truncated());
    }

    private static boolean isMasked(DeliveryHistory.Entry delivery, Masks masks) {
        return !masks.of(delivery.destination().bridge(), delivery.id()).isEmpty();
    }

    /** Empties every field that is not known to be safe, and names those that held something. */
    private static void withhold(ObjectNode attempt, @Nullable String safeError) {
        ArrayNode withheld = Json.array();
        for (Map.Entry<String, JsonNode> field : attempt.properties()) {
            JsonNode value = field.getValue();
            JsonNode shown;
            if (SAFE_IN_AN_ATTEMPT.contains(field.getKey())) {
                shown = value;
            } else if (field.getKey().equals("error")) {
                shown = safeError == null ? NullNode.getInstance() : TextNode.valueOf(safeError);
            } else if (value.path("unchanged").asBoolean()) {
                shown = value.<ObjectNode>deepCopy().retain("unchanged", "body_url");
            } else {
                shown = value.isTextual()
                        ? TextNode.valueOf("")
                        : value.isArray() ? Json.array() : NullNode.getInstance();
            }
            if (!shown.equals(value)) {
                withheld.add(field.getKey());
                field.setValue(shown);
            }
        }
        attempt.set("withheld", withheld);
    }

    private static JsonNode trace(DeliveryHistory.Entry delivery, Attempt attempt) {
        try {
            ObjectNode trace =
                    attempt.trace() == null ? Json.object() : (ObjectNode) Json.MAPPER.readTree(attempt.trace());
            // An erased one is empty. One that has no request is of the event as it is stored.
            if (attempt.trace() == null || (!trace.isEmpty() && !trace.has("request"))) {
                trace.putObject("request")
                        .put("unchanged", true)
                        .put("body_url", Api.PREFIX + "/events/" + Ids.eventText(Ids.eventOf(delivery.id())) + "/body");
            }
            return trace;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
