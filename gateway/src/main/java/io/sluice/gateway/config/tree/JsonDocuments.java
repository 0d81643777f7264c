package io.sluice.gateway.config.tree;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** Turns JSON into the values that the readers of a file take, so that one validator serves both. */
public final class JsonDocuments {
    private JsonDocuments() {}

    public static Value.Placed of(JsonNode json) {
        return new Value.Placed(0, value(json));
    }

    private static Value value(JsonNode json) {
        if (json.isObject()) {
            Map<String, Value.Placed> fields = new LinkedHashMap<>();
            json.properties().forEach(field -> fields.put(field.getKey(), of(field.getValue())));
            return new Value.Fields(fields);
        }
        if (json.isArray()) {
            return new Value.Items(json.valueStream().map(JsonDocuments::of).toList());
        }
        return json.isNull() || json.isMissingNode()
                ? new Value.Empty()
                : new Value.Scalar(json.asText(), !json.isTextual());
    }
}
