package io.sluice.gateway.action;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;

/**
 * One attempt at an action. Its JSON must not be changed.
 *
 * @param settings the destination's {@code with}
 * @param trusted false for a bridge that was made by the API
 * @param input the transformed body, which fits the action's schema
 * @param deliveryId the same on every attempt
 * @param attempt from 1
 */
public record ActionCall(
        JsonNode settings,
        boolean trusted,
        JsonNode input,
        String tenant,
        String bridge,
        String destination,
        String eventId,
        String deliveryId,
        int attempt,
        Duration timeout) {
    @Override
    public String toString() {
        return deliveryId;
    }
}
