package io.sluice.router.expression;

import com.fasterxml.jackson.databind.JsonNode;

/** A compiled expression. Immutable, so threads may share it. */
public abstract class Expression {
    private final String language;

    protected Expression(String language) {
        this.language = language;
    }

    /**
     * The result, or a missing node. It may share branches with the input.
     *
     * @throws RuleFailure when the expression fails on this input, or passes a limit
     */
    public final JsonNode evaluate(JsonNode input) {
        return Budget.spend(language, () -> compute(input));
    }

    /** Runs within a {@link Budget}. */
    protected abstract JsonNode compute(JsonNode input);
}
