package io.sluice.router.select;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import io.sluice.router.expression.Expression;
import io.sluice.router.expression.JmesPathExpression;
import io.sluice.router.view.EventView;
import io.sluice.router.view.Root;

/** A JSONata or JMESPath expression on the body. */
record ExpressionSelector(Expression expression) implements Selector {
    @Override
    public JsonNode select(EventView event) {
        return expression.evaluate(event.root(Root.BODY));
    }

    /** JSONata gives a lone match as itself, and a list of one is still a list. */
    @Override
    public JsonNode items(EventView event) {
        JsonNode value = select(event);
        return expression instanceof JmesPathExpression || value.isArray() || value.isMissingNode() || value.isNull()
                ? value
                : Json.array().add(value);
    }

    @Override
    public boolean mayBeSlow() {
        return true;
    }
}
