package io.sluice.router.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.DecimalNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.router.Json;

/** Prepares numbers for the validator, which is exact with decimals but takes large whole numbers as doubles. */
final class ExactNumbers {
    private static final int MAX_EXPONENT = 1000;
    private static final double LARGEST_EXACT = 0x1p53;

    private ExactNumbers() {}

    /**
     * The tree itself, or a copy if it has a large whole number.
     *
     * @throws IllegalArgumentException for a number such as 1e999999999, which the validator would write out in full
     */
    static JsonNode of(JsonNode tree) {
        return hasLarge(tree) ? widen(tree) : tree;
    }

    private static boolean hasLarge(JsonNode node) {
        if (node.isBigDecimal() && Math.abs((long) node.decimalValue().scale()) > MAX_EXPONENT) {
            throw new IllegalArgumentException("a number's exponent is beyond " + MAX_EXPONENT);
        }
        boolean large = isLarge(node);
        for (JsonNode child : node) {
            large |= hasLarge(child);
        }
        return large;
    }

    private static boolean isLarge(JsonNode node) {
        return node.isIntegralNumber() && Math.abs(node.doubleValue()) >= LARGEST_EXACT;
    }

    private static JsonNode widen(JsonNode node) {
        if (node.isObject()) {
            ObjectNode copy = Json.object();
            node.properties().forEach(field -> copy.set(field.getKey(), widen(field.getValue())));
            return copy;
        }
        if (node.isArray()) {
            ArrayNode copy = Json.array();
            node.forEach(item -> copy.add(widen(item)));
            return copy;
        }
        return isLarge(node) ? DecimalNode.valueOf(node.decimalValue()) : node;
    }
}
