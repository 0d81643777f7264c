package io.sluice.gateway.config;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.harness.Examples;
import io.sluice.router.Json;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/** conf/sluice.schema.json, and the way from a place in a configuration to what describes it. */
final class EditorSchema {
    static final JsonNode ROOT = read();

    private EditorSchema() {}

    /** @param place such as bridges[0].source */
    static List<JsonNode> objectsAt(String place) {
        Stream<JsonNode> found = forms(ROOT);
        for (String key : place.isEmpty()
                ? new String[0]
                : place.replaceAll("\\[\\d+]", "").split("\\.")) {
            found = found.map(form -> form.path("properties").has(key)
                            ? form.path("properties").get(key)
                            : form.path("additionalProperties"))
                    .flatMap(EditorSchema::forms);
        }
        return found.filter(form -> form.has("properties")).distinct().toList();
    }

    /** All that a value may be, alone or in a list. */
    static Stream<JsonNode> forms(JsonNode schema) {
        if (schema.has("$ref")) {
            return forms(ROOT.at(schema.get("$ref").asText().substring(1)));
        }
        Stream<JsonNode> inner =
                Stream.concat(schema.path("anyOf").valueStream(), Stream.ofNullable(schema.get("items")));
        return Stream.concat(Stream.of(schema), inner.flatMap(EditorSchema::forms));
    }

    /** Every object with keys of our choosing. */
    static Stream<JsonNode> objectsIn(JsonNode schema) {
        boolean closed = schema.path("additionalProperties").isBoolean();
        return Stream.concat(
                closed ? Stream.of(schema) : Stream.empty(),
                schema.valueStream().flatMap(EditorSchema::objectsIn));
    }

    static List<String> keys(JsonNode object) {
        return object.path("properties").propertyStream().map(Map.Entry::getKey).toList();
    }

    static List<String> choices(JsonNode property) {
        return forms(property)
                .flatMap(form -> form.path("enum").valueStream())
                .map(JsonNode::asText)
                .toList();
    }

    private static JsonNode read() {
        try {
            return Json.MAPPER.readTree(Files.readString(Examples.ROOT.resolve("conf/sluice.schema.json")));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
