package io.sluice.router.select;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.sluice.router.Json;
import io.sluice.router.view.EventView;
import io.sluice.router.view.Root;
import java.util.List;
import java.util.regex.Pattern;

/** A path from one of an event's roots. A field of an array is that field of each item. */
public record PathSelector(Root root, List<PathStep> steps) implements Selector {
    private static final Pattern POSITION = Pattern.compile("\\d{1,9}");

    /** @throws IllegalArgumentException for wrong syntax or an unknown root */
    public static PathSelector parse(String path) {
        List<PathStep> steps = PathStep.parse(path);
        String first = steps.get(0) instanceof PathStep.Field field ? field.name() : "";
        Root root = Root.named(first)
                .orElseThrow(() -> new IllegalArgumentException(
                        "\"" + path + "\" has an unknown root; did you mean \"body" + (path.startsWith("[") ? "" : ".")
                                + path + "\"? The roots are body, headers, query, path, method and meta"));
        return new PathSelector(root, steps.subList(1, steps.size()));
    }

    @Override
    public JsonNode select(EventView event) {
        if (root == Root.HEADERS && steps.size() == 1 && steps.get(0) instanceof PathStep.Field header) {
            String value = event.header(header.name());
            return value == null ? MissingNode.getInstance() : TextNode.valueOf(value);
        }
        JsonNode node = event.root(root);
        for (PathStep step : steps) {
            node = step instanceof PathStep.Field field
                    ? field(node, field.name())
                    : item(node, ((PathStep.Index) step).index());
        }
        return node;
    }

    private static JsonNode item(JsonNode node, int index) {
        return node.path(index < 0 ? node.size() + index : index);
    }

    private static JsonNode field(JsonNode node, String name) {
        if (!node.isArray()) {
            return node.path(name);
        }
        if (POSITION.matcher(name).matches()) {
            return node.path(Integer.parseInt(name));
        }
        ArrayNode found = Json.array();
        for (JsonNode item : node) {
            JsonNode value = field(item, name);
            if (value instanceof ArrayNode values) {
                found.addAll(values);
            } else if (!value.isMissingNode()) {
                found.add(value);
            }
        }
        return found.isEmpty() ? MissingNode.getInstance() : found;
    }
}
