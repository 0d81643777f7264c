package io.sluice.router.select;

import com.dashjoin.jsonata.JsonataExpression;
import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import io.sluice.router.expression.JmesPathExpression;
import io.sluice.router.view.EventView;
import org.jspecify.annotations.Nullable;

/** Picks a value out of an event. Immutable, so threads may share it. */
public interface Selector {
    /** The value, or a missing node. */
    JsonNode select(EventView event);

    /** The value for one who expects a list: a selector that may match several gives an array even of one. */
    default JsonNode items(EventView event) {
        return select(event);
    }

    /** The value as text; null when it is missing or null. */
    default @Nullable String text(EventView event) {
        return Json.text(select(event));
    }

    /** Whether it may take up to a second, and so must run off the event loops. Such a one may throw a RuleFailure. */
    default boolean mayBeSlow() {
        return false;
    }

    /** @throws IllegalArgumentException saying what is wrong with the expression, and where */
    static Selector jsonata(String expression) {
        return new ExpressionSelector(new JsonataExpression(expression));
    }

    /** @throws IllegalArgumentException saying what is wrong with the expression, and where */
    static Selector jmespath(String expression) {
        return new ExpressionSelector(new JmesPathExpression(expression));
    }

    /**
     * Reads a path such as {@code body.items[0].price}, or a JSONPath such as {@code $.data.id}.
     *
     * @throws IllegalArgumentException saying what is wrong with it
     */
    static Selector parse(String text) {
        return text.startsWith("$") ? new JsonPathSelector(text) : PathSelector.parse(text);
    }
}
