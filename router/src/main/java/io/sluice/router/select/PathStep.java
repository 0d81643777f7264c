package io.sluice.router.select;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.List;
import java.util.regex.Pattern;

/** One step down a tree. */
public sealed interface PathStep {
    /** What lies this one step below a value, or a missing node. It does not look into an array's items. */
    JsonNode from(JsonNode value);

    /** Whether, on an array, it picks one item. */
    boolean isPosition();

    /** Into an object; on an array, a name of digits is a position. */
    record Field(String name) implements PathStep {
        private static final Pattern POSITION = Pattern.compile("\\d{1,9}");

        @Override
        public JsonNode from(JsonNode value) {
            return value.isArray() && isPosition() ? value.path(Integer.parseInt(name)) : value.path(name);
        }

        @Override
        public boolean isPosition() {
            return POSITION.matcher(name).matches();
        }
    }

    /** Into an array; a negative index counts from its end. */
    record Index(int index) implements PathStep {
        @Override
        public JsonNode from(JsonNode value) {
            return value.path(index < 0 ? value.size() + index : index);
        }

        @Override
        public boolean isPosition() {
            return true;
        }
    }

    /**
     * Reads steps such as {@code items[0]["a.b"].price}.
     *
     * @throws IllegalArgumentException saying where the text stops making sense
     */
    static List<PathStep> parse(String path) {
        return PathSyntax.parse(path);
    }
}
