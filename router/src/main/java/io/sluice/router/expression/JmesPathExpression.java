package io.sluice.router.expression;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.burt.jmespath.parser.ParseError;
import io.burt.jmespath.parser.ParseException;

/** JMESPath does not tell null from missing, so a result of null is a missing node. */
public final class JmesPathExpression extends Expression {
    private static final JmesPathRuntime RUNTIME = new JmesPathRuntime();

    private final io.burt.jmespath.Expression<JsonNode> compiled;

    /** @throws IllegalArgumentException saying what is wrong with it, and where */
    public JmesPathExpression(String text) {
        super("JMESPath");
        try {
            compiled = RUNTIME.compile(text);
        } catch (ParseException e) {
            ParseError first = e.iterator().next();
            throw new IllegalArgumentException(
                    "is not valid JMESPath: at character " + (first.position() + 1) + ": " + first.message(), e);
        } catch (RuntimeException | StackOverflowError e) {
            throw new IllegalArgumentException(
                    "is not valid JMESPath: "
                            + requireNonNullElse(e.getMessage(), "it is malformed or nests too deeply"),
                    e);
        }
    }

    @Override
    protected JsonNode compute(JsonNode input) {
        JsonNode result = compiled.search(input.isMissingNode() ? NullNode.getInstance() : input);
        return result.isNull() ? MissingNode.getInstance() : result;
    }
}
