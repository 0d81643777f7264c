package io.sluice.router.template;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.sluice.router.Json;
import io.sluice.router.view.EventView;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.UnaryOperator;

/** A JSON value with templates in its strings. Keys are taken as written. Immutable, so threads may share it. */
public final class JsonTemplate {
    private final JsonNode shape;
    private final Map<String, Template> templates = new HashMap<>();

    private JsonTemplate(JsonNode shape) {
        this.shape = mapStrings(shape, text -> {
            templates.computeIfAbsent(text, Template::parse);
            return text;
        });
    }

    /** @throws IllegalArgumentException saying what is wrong with one of its strings */
    public static JsonTemplate parse(JsonNode shape) {
        return new JsonTemplate(shape);
    }

    /** @throws RuleFailure when its strings together would be longer than {@link Template#MAX_LENGTH} */
    public JsonNode render(EventView event) {
        AtomicLong length = new AtomicLong();
        return mapStrings(shape, source -> {
            String text = requireNonNull(templates.get(source)).render(event, UnaryOperator.identity());
            Template.checkLength(length.addAndGet(text.length()));
            return text;
        });
    }

    private static JsonNode mapStrings(JsonNode node, UnaryOperator<String> change) {
        if (node.isObject()) {
            ObjectNode copy = Json.object();
            node.properties().forEach(field -> copy.set(field.getKey(), mapStrings(field.getValue(), change)));
            return copy;
        }
        if (node.isArray()) {
            ArrayNode copy = Json.array();
            node.forEach(item -> copy.add(mapStrings(item, change)));
            return copy;
        }
        return node.isTextual() ? TextNode.valueOf(change.apply(node.asText())) : node;
    }
}
