package io.sluice.router.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.router.Json;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;

/** A schema that a sample fits, as a start for one written by hand. */
public final class SchemaInference {
    /** Below this, values are left open: a deeper schema could not be checked against its meta-schema. */
    private static final int MAX_DEPTH = 32;

    private SchemaInference() {}

    public static ObjectNode infer(JsonNode sample) {
        return Json.object()
                .put("$schema", "https://json-schema.org/draft/2020-12/schema")
                .setAll(describe(List.of(sample), 0));
    }

    /** @param values all that were seen in one place, such as the same field of each item of an array */
    private static ObjectNode describe(List<JsonNode> values, int depth) {
        ObjectNode schema = Json.object();
        // A null says nothing of what the value is when it is set.
        if (depth > MAX_DEPTH || values.stream().allMatch(JsonNode::isNull)) {
            return schema;
        }
        Set<String> types =
                new TreeSet<>(values.stream().map(SchemaInference::type).toList());
        if (types.contains("number")) {
            types.remove("integer");
        }
        schema.set(
                "type",
                Json.MAPPER.valueToTree(types.size() == 1 ? types.iterator().next() : types));
        describeFields(values.stream().filter(JsonNode::isObject).toList(), schema, depth);
        List<JsonNode> items = values.stream()
                .filter(JsonNode::isArray)
                .flatMap(JsonNode::valueStream)
                .toList();
        return items.isEmpty() ? schema : schema.set("items", describe(items, depth + 1));
    }

    private static void describeFields(List<JsonNode> objects, ObjectNode schema, int depth) {
        Map<String, List<JsonNode>> fields = new LinkedHashMap<>();
        objects.stream()
                .flatMap(JsonNode::propertyStream)
                .forEach(field -> fields.computeIfAbsent(field.getKey(), name -> new ArrayList<>())
                        .add(field.getValue()));
        fields.forEach((name, values) -> {
            schema.withObjectProperty("properties").set(name, describe(values, depth + 1));
            if (values.size() == objects.size()) {
                schema.withArrayProperty("required").add(name);
            }
        });
    }

    private static String type(JsonNode value) {
        return value.isIntegralNumber() ? "integer" : value.getNodeType().name().toLowerCase(Locale.ROOT);
    }
}
