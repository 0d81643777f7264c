package io.sluice.router.filter;

import com.fasterxml.jackson.core.JsonPointer;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.sluice.router.view.EventView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Conditions on an event, in any of their spellings, compiled to one tree. Immutable, so threads may share it. */
public final class Filter {
    /** Matches every event, and reads nothing of it. */
    public static final Filter EVERYTHING = new Filter(new Condition.All(List.of()), List.of(), false);

    /** Something that is allowed, and probably not what was meant. */
    public record Warning(JsonPointer place, String message) {}

    private final Condition tree;
    private final List<Warning> warnings;
    private final boolean mayBeSlow;

    Filter(Condition tree, List<Warning> warnings, boolean mayBeSlow) {
        this.tree = tree;
        this.warnings = List.copyOf(warnings);
        this.mayBeSlow = mayBeSlow;
    }

    /**
     * @param source a condition, or a list of them that must all hold
     * @throws InvalidFilter saying what is wrong, and where
     */
    public static Filter compile(JsonNode source) {
        boolean none = source.isNull() || source.isMissingNode() || (source.isContainerNode() && source.isEmpty());
        return none ? EVERYTHING : new FilterCompiler().compile(source);
    }

    public boolean matches(EventView event) {
        return firstFailure(event) == null;
    }

    /** The condition that stops the event; null when it matches. It evaluates no more than it must. */
    public @Nullable Check firstFailure(EventView event) {
        if (this == EVERYTHING) {
            return null;
        }
        Evaluation evaluation = new Evaluation(event, false);
        return tree.test(MissingNode.getInstance(), evaluation) ? null : evaluation.last();
    }

    /** Evaluates every condition, even once the verdict is known. */
    public Explanation explain(EventView event) {
        Evaluation evaluation = new Evaluation(event, true);
        boolean match = tree.test(MissingNode.getInstance(), evaluation);
        return new Explanation(match, List.copyOf(evaluation.checks()));
    }

    public List<Warning> warnings() {
        return warnings;
    }

    /** Whether it holds an expression, which must be kept off the event loops. */
    public boolean mayBeSlow() {
        return mayBeSlow;
    }
}
