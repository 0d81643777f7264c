package io.sluice.router.filter;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.Arrays;
import java.util.Optional;
import java.util.function.BiPredicate;

/** The comparisons, and the operands that each takes. */
enum Operator {
    EQ("$eq", Operand.ANY, Values::equal),
    NEQ("$neq", Operand.ANY, (value, operand) -> !Values.equal(value, operand)),
    GT("$gt", Operand.ORDERED, (value, operand) -> Values.compare(value, operand) == 1),
    GTE("$gte", Operand.ORDERED, (value, operand) -> Values.compare(value, operand) >= 0),
    LT("$lt", Operand.ORDERED, (value, operand) -> Values.compare(operand, value) == 1),
    LTE("$lte", Operand.ORDERED, (value, operand) -> Values.compare(operand, value) >= 0),
    IN("$in", Operand.LIST, Operator::in),
    NIN("$nin", Operand.LIST, (value, operand) -> !in(value, operand)),
    CONTAINS("$contains", Operand.ITEM, Values::contains),
    NOT_CONTAINS("$notContains", Operand.ITEM, (value, operand) -> !Values.contains(value, operand)),
    STARTS_WITH("$startsWith", Operand.STRINGS, (value, operand) -> anyText(value, operand, String::startsWith)),
    ENDS_WITH("$endsWith", Operand.STRINGS, (value, operand) -> anyText(value, operand, String::endsWith)),
    EXIST("$exist", Operand.FLAG, (value, operand) -> operand.booleanValue()),
    EXISTS("$exists", Operand.FLAG, (value, operand) -> operand.booleanValue()),
    EMPTY("$empty", Operand.FLAG, (value, operand) -> isEmpty(value) == operand.booleanValue());

    enum Operand {
        ANY("any value"),
        ORDERED("a number or a string"),
        LIST("a list, or a string to look for"),
        ITEM("one value; for any of several, use $or or $in"),
        STRINGS("a string, or a list of strings"),
        FLAG("true or false");

        final String description;

        Operand(String description) {
            this.description = description;
        }

        boolean accepts(JsonNode operand) {
            return switch (this) {
                case ANY -> true;
                case ORDERED -> operand.isNumber() || operand.isTextual();
                case LIST -> operand.isArray() || operand.isTextual();
                case ITEM -> !operand.isArray();
                case STRINGS ->
                    operand.isTextual()
                            || (operand.isArray() && operand.valueStream().allMatch(JsonNode::isTextual));
                case FLAG -> operand.isBoolean();
            };
        }
    }

    final String label;
    final Operand operand;

    @SuppressWarnings("ImmutableEnumChecker") // Each is a pure function.
    private final BiPredicate<JsonNode, JsonNode> whenPresent;

    Operator(String label, Operand operand, BiPredicate<JsonNode, JsonNode> whenPresent) {
        this.label = label;
        this.operand = operand;
        this.whenPresent = whenPresent;
    }

    static Optional<Operator> named(String label) {
        return Arrays.stream(values()).filter(each -> each.label.equals(label)).findFirst();
    }

    boolean holds(JsonNode value, JsonNode expected) {
        return value.isMissingNode()
                ? (this == EXIST || this == EXISTS) && !expected.booleanValue()
                : whenPresent.test(value, expected);
    }

    /** Whether it has no meaning for an array, and so is put to the array's items. */
    boolean isForItems() {
        return operand == Operand.ORDERED || operand == Operand.STRINGS;
    }

    private static boolean in(JsonNode value, JsonNode operand) {
        if (!operand.isArray()) {
            return Values.contains(value, operand);
        }
        return Values.contains(operand, value)
                || (value.isArray() && value.valueStream().anyMatch(item -> Values.contains(operand, item)));
    }

    private static boolean anyText(JsonNode value, JsonNode operand, BiPredicate<String, String> test) {
        if (operand.isArray()) {
            return operand.valueStream().anyMatch(alternative -> anyText(value, alternative, test));
        }
        Values.spend(operand);
        return value.isTextual() && operand.isTextual() && test.test(value.textValue(), operand.textValue());
    }

    private static boolean isEmpty(JsonNode value) {
        return value.isNull()
                || (value.isContainerNode() && value.isEmpty())
                || (value.isTextual() && value.textValue().isEmpty());
    }
}
