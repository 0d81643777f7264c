package io.sluice.router.select;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.jayway.jsonpath.Configuration;
import com.jayway.jsonpath.JsonPath;
import com.jayway.jsonpath.spi.mapper.JacksonMappingProvider;
import io.sluice.router.Json;
import io.sluice.router.RuleFailure;
import io.sluice.router.view.EventView;
import io.sluice.router.view.Root;

/** A JSONPath on the body. One that may match several values gives the lone match as itself, and several as an array. */
final class JsonPathSelector implements Selector {
    private static final JacksonMappingProvider MAPPING = new JacksonMappingProvider(Json.MAPPER);
    private static final Configuration TREES = configuration(new MeteredTrees());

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
            Object found = path.read(body, path.isDefinite() ? TREES : configuration(new MeteredTrees.OfOneSearch()));
            JsonNode value = found instanceof JsonNode node ? node : Json.MAPPER.valueToTree(found);
            return !path.isDefinite() && value.isArray() && value.isEmpty() ? MissingNode.getInstance() : value;
        } catch (RuleFailure overALimit) {
            throw overALimit;
        } catch (RuntimeException nothingThere) {
            // The library's functions, such as first() of an empty array, throw more than its own exception.
            return MissingNode.getInstance();
        }
    }

    private static Configuration configuration(MeteredTrees trees) {
        return Configuration.builder()
                .jsonProvider(trees)
                .mappingProvider(MAPPING)
                .build();
    }
}
