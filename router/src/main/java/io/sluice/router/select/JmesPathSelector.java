package io.sluice.router.select;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.burt.jmespath.Expression;
import io.burt.jmespath.RuntimeConfiguration;
import io.burt.jmespath.jackson.JacksonRuntime;
import io.sluice.router.Json;
import io.sluice.router.RuleFailure;
import io.sluice.router.view.EventView;
import io.sluice.router.view.Root;

/** A JMESPath expression on the body. */
final class JmesPathSelector implements Selector {
    private final Expression<JsonNode> expression;

    JmesPathSelector(String text) {
        try {
            expression = new JacksonRuntime(RuntimeConfiguration.defaultConfiguration(), Json.MAPPER).compile(text);
        } catch (RuntimeException e) {
            throw new IllegalArgumentException("is not JMESPath: " + e.getMessage(), e);
        }
    }

    @Override
    public JsonNode select(EventView event) {
        try {
            JsonNode result = expression.search(event.root(Root.BODY));
            return result.isNull() ? MissingNode.getInstance() : result;
        } catch (RuntimeException e) {
            throw new RuleFailure("JMESPath failed: " + e.getMessage());
        }
    }

    @Override
    public boolean mayBeSlow() {
        return true;
    }
}
