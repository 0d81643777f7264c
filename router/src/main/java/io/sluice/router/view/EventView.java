package io.sluice.router.view;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.sluice.router.Json;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.StringJoiner;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** What selectors and rules see of an event. Each root is built on first use; one thread at a time may use it. */
public final class EventView {
    private final String method;
    private final String path;
    private final String query;
    private final List<Map.Entry<String, String>> headers;
    private final Supplier<JsonNode> body;
    private final Supplier<JsonNode> meta;

    private @Nullable JsonNode queryFields;
    private @Nullable ObjectNode headerFields;

    /**
     * @param query without its "?", still percent-encoded
     * @param body usually {@link Body#tree}
     */
    public EventView(
            String method,
            String path,
            String query,
            List<Map.Entry<String, String>> headers,
            Supplier<JsonNode> body,
            Supplier<JsonNode> meta) {
        this.method = method;
        this.path = path;
        this.query = query;
        this.headers = headers;
        this.body = body;
        this.meta = meta;
    }

    /** The same event with another body, such as a transformation's result. */
    public EventView withBody(JsonNode replacement) {
        return new EventView(method, path, query, headers, () -> replacement, meta);
    }

    public JsonNode root(Root root) {
        return switch (root) {
            case BODY -> body.get();
            case HEADERS -> headerFields();
            case QUERY -> queryFields();
            case PATH -> TextNode.valueOf(path);
            case METHOD -> TextNode.valueOf(method);
            case META -> meta.get();
        };
    }

    /** A header in any letter case. Repeated lines are joined with commas, as RFC 9110 allows. */
    public @Nullable String header(String name) {
        String joined = null;
        for (Map.Entry<String, String> line : headers) {
            if (line.getKey().equalsIgnoreCase(name)) {
                joined = joined == null ? line.getValue() : joined + ", " + line.getValue();
            }
        }
        return joined;
    }

    /** Header lines as an object, with names in lower case and repeated lines joined. */
    public static ObjectNode headerFields(List<Map.Entry<String, String>> headers) {
        Map<String, StringJoiner> joined = new LinkedHashMap<>();
        for (Map.Entry<String, String> line : headers) {
            joined.computeIfAbsent(line.getKey().toLowerCase(Locale.ROOT), name -> new StringJoiner(", "))
                    .add(line.getValue());
        }
        ObjectNode fields = Json.object();
        joined.forEach((name, values) -> fields.set(name, new UntypedText(values.toString())));
        return fields;
    }

    private JsonNode headerFields() {
        if (headerFields == null) {
            headerFields = headerFields(headers);
        }
        return headerFields;
    }

    private JsonNode queryFields() {
        if (queryFields == null) {
            queryFields = Forms.parse(query);
        }
        return queryFields;
    }
}
