package io.sluice.verifiers.connector;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Clock;
import java.util.List;

/**
 * What a source has told its connector.
 *
 * @param secrets the source's secret, or several during a rotation; none when it has none
 * @param settings an object that fits the connector's schema. It is shared: do not change it.
 */
public record ConnectorConfig(List<String> secrets, JsonNode settings, Clock clock) {
    @Override
    public String toString() {
        return "ConnectorConfig";
    }
}
