package io.sluice.gateway.config;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;

/**
 * An action with its settings.
 *
 * @param trusted false for a bridge that was made by the API
 */
public record ActionTarget(LoadedAction action, JsonNode settings, List<String> secrets, boolean trusted)
        implements Target {
    @Override
    public Object place() {
        return settings;
    }

    @Override
    public String toString() {
        return action.name();
    }
}
