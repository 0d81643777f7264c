package io.sluice.gateway.action;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.Collection;
import java.util.function.Supplier;

/**
 * One attempt at an action. Its JSON must not be changed.
 *
 * @param settings the destination's {@code with}
 * @param trusted false for a bridge that was made by the API
 * @param input the transformed body, which fits the action's schema
 * @param mappedFields the names in the destination's {@code fields}, even those that this event has no value for
 * @param payload parses the event's own body; it gives a missing node for one that cannot be parsed
 * @param large whether the input or the payload is too large to work through on an event loop
 * @param originalId the same for an event and all its replays
 * @param deliveryId the same on every attempt
 * @param attempt from 1
 */
public record ActionCall(
        JsonNode settings,
        boolean trusted,
        JsonNode input,
        Collection<String> mappedFields,
        Supplier<JsonNode> payload,
        boolean large,
        String tenant,
        String bridge,
        String destination,
        String eventId,
        String originalId,
        String deliveryId,
        int attempt,
        Duration timeout) {
    @Override
    public String toString() {
        return deliveryId;
    }
}
