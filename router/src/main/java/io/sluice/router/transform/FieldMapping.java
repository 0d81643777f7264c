package io.sluice.router.transform;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.router.Json;
import io.sluice.router.RuleFailure;
import io.sluice.router.select.Selector;
import io.sluice.router.view.EventView;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;

/** An object made of what each selector finds. One that finds nothing leaves its name out. */
public final class FieldMapping implements Selector {
    private final Map<String, Selector> fields;

    public FieldMapping(Map<String, Selector> fields) {
        this.fields = new LinkedHashMap<>(fields);
    }

    public Set<String> names() {
        return Set.copyOf(fields.keySet());
    }

    @Override
    public JsonNode select(EventView event) {
        ObjectNode result = Json.object();
        fields.forEach((name, selector) -> {
            try {
                JsonNode value = selector.select(event);
                if (!value.isMissingNode()) {
                    result.set(name, value);
                }
            } catch (RuleFailure failure) {
                throw new RuleFailure("field \"" + name + "\": " + failure.getMessage());
            }
        });
        return result;
    }

    @Override
    public boolean mayBeSlow() {
        return fields.values().stream().anyMatch(Selector::mayBeSlow);
    }
}
