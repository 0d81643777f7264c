package io.sluice.router.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.Schema;
import com.networknt.schema.SchemaContext;
import com.networknt.schema.SchemaLocation;
import com.networknt.schema.keyword.Keyword;
import com.networknt.schema.keyword.KeywordValidator;
import com.networknt.schema.keyword.UniqueItemsValidator;
import com.networknt.schema.path.NodePath;
import io.sluice.router.Json;
import io.sluice.router.RuleBudget;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** uniqueItems, with each comparison counted: a sender can give a million items the same hash. */
final class MeteredUniqueItems implements Keyword {
    private static final class Item {
        private final JsonNode value;

        Item(JsonNode value) {
            this.value = value;
        }

        @Override
        public boolean equals(Object other) {
            RuleBudget.spend(1L + value.size());
            return other instanceof Item item && item.value.equals(value);
        }

        @Override
        public int hashCode() {
            RuleBudget.spend(1L + value.size());
            return value.hashCode();
        }
    }

    @Override
    public String getValue() {
        return "uniqueItems";
    }

    @Override
    public KeywordValidator newValidator(
            SchemaLocation location, JsonNode keyword, Schema parent, SchemaContext context) {
        return new UniqueItemsValidator(location, keyword, parent, context) {
            @Override
            public void validate(ExecutionContext run, JsonNode value, JsonNode root, NodePath place) {
                // The library words the violation, and needs no more than the two that are equal to find it.
                Set<Item> seen = new HashSet<>();
                for (JsonNode item : keyword.booleanValue() ? value : List.<JsonNode>of()) {
                    if (!seen.add(new Item(item))) {
                        super.validate(run, Json.array().add(item).add(item), root, place);
                        return;
                    }
                }
            }
        };
    }
}
