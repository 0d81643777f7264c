package io.sluice.router.select;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.sluice.router.Json;
import io.sluice.router.RuleBudget;
import io.sluice.router.view.EventView;
import io.sluice.router.view.Root;
import io.sluice.router.view.UntypedText;
import java.util.List;

/** A path from one of an event's roots. A field of an array is that field of each item. */
public record PathSelector(Root root, List<PathStep> steps) implements Selector {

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
            return value == null ? MissingNode.getInstance() : new UntypedText(value);
        }
        JsonNode node = event.root(root);
        for (PathStep step : steps) {
            node = follow(node, step);
        }
        return node;
    }

    private static JsonNode follow(JsonNode node, PathStep step) {
        if (!node.isArray() || step.isPosition()) {
            return step.from(node);
        }
        RuleBudget.spend(node.size());
        ArrayNode found = Json.array();
        for (JsonNode item : node) {
            JsonNode value = follow(item, step);
            if (value instanceof ArrayNode values) {
                found.addAll(values);
            } else if (!value.isMissingNode()) {
                found.add(value);
            }
        }
        return found.isEmpty() ? MissingNode.getInstance() : found;
    }
}
