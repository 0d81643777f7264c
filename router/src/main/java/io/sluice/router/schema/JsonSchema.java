package io.sluice.router.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaRegistry;
import com.networknt.schema.SpecificationVersion;
import java.util.List;

/** A compiled JSON Schema. Immutable, so threads may share it. */
public final class JsonSchema {
    /** @param path a JSON Pointer to the value at fault */
    public record Violation(String path, String message) {}

    private final Schema schema;

    private JsonSchema(Schema schema) {
        this.schema = schema;
    }

    /** @throws IllegalArgumentException saying what is wrong with it */
    public static JsonSchema compile(JsonNode source) {
        try {
            Schema schema = SchemaRegistry.withDefaultDialect(SpecificationVersion.DRAFT_2020_12)
                    .getSchema(source);
            schema.initializeValidators();
            return new JsonSchema(schema);
        } catch (RuntimeException e) {
            throw new IllegalArgumentException("is not a valid JSON Schema: " + e.getMessage(), e);
        }
    }

    public List<Violation> validate(JsonNode value) {
        return schema.validate(value).stream()
                .map(error -> new Violation(error.getInstanceLocation().toString(), error.getMessage()))
                .toList();
    }
}
