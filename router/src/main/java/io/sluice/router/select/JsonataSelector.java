package io.sluice.router.select;

import com.dashjoin.jsonata.JException;
import com.dashjoin.jsonata.Jsonata;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.sluice.router.Json;
import io.sluice.router.RuleFailure;
import io.sluice.router.view.EventView;
import io.sluice.router.view.Root;

/** A JSONata expression on the body. */
final class JsonataSelector implements Selector {
    private final Jsonata expression;

    JsonataSelector(String text) {
        try {
            expression = Jsonata.jsonata(text);
        } catch (JException e) {
            throw new IllegalArgumentException(
                    "is not JSONata: at character " + e.getLocation() + ": " + e.getMessage(), e);
        }
    }

    @Override
    public JsonNode select(EventView event) {
        try {
            Jsonata.Frame frame = expression.createFrame();
            frame.setRuntimeBounds(1000, 300);
            Object result = expression.evaluate(Json.MAPPER.convertValue(event.root(Root.BODY), Object.class), frame);
            return result == null ? MissingNode.getInstance() : Json.MAPPER.valueToTree(result);
        } catch (RuntimeException e) {
            throw new RuleFailure("JSONata failed: " + e.getMessage());
        }
    }

    @Override
    public boolean mayBeSlow() {
        return true;
    }
}
