package io.sluice.router.select;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.jayway.jsonpath.Configuration;
import com.jayway.jsonpath.JsonPath;
import com.jayway.jsonpath.spi.json.JacksonJsonNodeJsonProvider;
import com.jayway.jsonpath.spi.mapper.JacksonMappingProvider;
import io.sluice.router.Json;
import io.sluice.router.view.EventView;
import io.sluice.router.view.Root;

/** A JSONPath on the body. One that may match several values gives the lone match as itself, and several as an array. */
final class JsonPathSelector implements Selector {
    private static final Configuration TREES = Configuration.builder()
            .jsonProvider(new JacksonJsonNodeJsonProvider(Json.MAPPER))
            .mappingProvider(new JacksonMappingProvider(Json.MAPPER))
            .build();

    private final JsonPath path;

    JsonPathSelector(String text) {
        if (text.contains("=~")) {
            throw new IllegalArgumentException("\"" + text + "\" uses =~, whose running time has no bound");
        }
        try {
            path = JsonPath.compile(text);
        } catch (RuntimeException e) {
            // The library reports some syntax errors as index or number errors.
            throw new IllegalArgumentException("\"" + text + "\" is not a JSONPath: " + e.getMessage(), e);
        }
    }

    @Override
    public JsonNode select(EventView event) {
        JsonNode value = items(event);
        return path.isDefinite() || !value.isArray() || value.size() > 1 ? value : value.path(0);
    }

    @Override
    public JsonNode items(EventView event) {
        JsonNode body = event.root(Root.BODY);
        if (body.isMissingNode()) {
            return body;
        }
        try {
            Object found = path.read(body, TREES);
            JsonNode value = found instanceof JsonNode node ? node : Json.MAPPER.valueToTree(found);
            return !path.isDefinite() && value.isArray() && value.isEmpty() ? MissingNode.getInstance() : value;
        } catch (RuntimeException nothingThere) {
            // The library's functions, such as first() of an empty array, throw more than its own exception.
            return MissingNode.getInstance();
        }
    }
}
