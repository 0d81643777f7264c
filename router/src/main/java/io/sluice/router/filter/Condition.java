package io.sluice.router.filter;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.select.PathStep;
import io.sluice.router.select.Selector;
import java.util.List;
import java.util.function.BiPredicate;
import org.jspecify.annotations.Nullable;

/** A node of a compiled filter. */
sealed interface Condition
        permits Condition.All,
                Condition.Any,
                Condition.Not,
                Condition.From,
                Condition.Into,
                Condition.Dotted,
                Condition.Comparison,
                Condition.Entries,
                AnyItem {
    /** @param value what the nodes above have selected */
    boolean test(JsonNode value, Evaluation evaluation);

    static Condition all(List<Condition> parts) {
        return parts.size() == 1 ? parts.get(0) : new All(List.copyOf(parts));
    }

    static Condition any(List<Condition> parts) {
        return parts.size() == 1 ? parts.get(0) : new Any(List.copyOf(parts));
    }

    record All(List<Condition> parts) implements Condition {
        @Override
        public boolean test(JsonNode value, Evaluation evaluation) {
            boolean holds = true;
            for (int i = 0; i < parts.size() && (holds || evaluation.exhaustive()); i++) {
                holds &= parts.get(i).test(value, evaluation);
            }
            return holds;
        }
    }

    record Any(List<Condition> parts) implements Condition {
        @Override
        public boolean test(JsonNode value, Evaluation evaluation) {
            boolean holds = false;
            for (int i = 0; i < parts.size() && (!holds || evaluation.exhaustive()); i++) {
                holds |= parts.get(i).test(value, evaluation);
            }
            return holds;
        }
    }

    record Not(Condition inner) implements Condition {
        @Override
        public boolean test(JsonNode value, Evaluation evaluation) {
            return !inner.test(value, evaluation);
        }
    }

    /** Starts again from the event. */
    record From(Selector selector, Condition inner) implements Condition {
        @Override
        public boolean test(JsonNode value, Evaluation evaluation) {
            return inner.test(selector.select(evaluation.event()), evaluation);
        }
    }

    record Into(PathStep step, Condition inner) implements Condition {
        @Override
        public boolean test(JsonNode value, Evaluation evaluation) {
            return inner.test(step.from(value), evaluation);
        }
    }

    /** A nested key such as "a.b": the field of that very name if there is one, and otherwise a path. */
    record Dotted(String name, Condition ofField, Condition alongPath) implements Condition {
        @Override
        public boolean test(JsonNode value, Evaluation evaluation) {
            return value.has(name) ? ofField.test(value.get(name), evaluation) : alongPath.test(value, evaluation);
        }
    }

    /** @param reference where the operand is read from; null when it is {@code operand} itself */
    record Comparison(
            Check.Subject subject,
            BiPredicate<JsonNode, JsonNode> holds,
            JsonNode operand,
            @Nullable Selector reference)
            implements Condition {
        @Override
        public boolean test(JsonNode value, Evaluation evaluation) {
            JsonNode expected = reference == null ? operand : reference.select(evaluation.event());
            return evaluation.note(subject, expected, value, !expected.isMissingNode() && holds.test(value, expected));
        }
    }

    /** A bare list: each entry must be matched by some item. */
    record Entries(Check.Subject subject, JsonNode source, List<Condition> entries) implements Condition {
        @Override
        public boolean test(JsonNode value, Evaluation evaluation) {
            // A form or XML cannot tell one value from a list of one.
            Iterable<JsonNode> items = value.isArray() ? value : List.of(value);
            Evaluation unreported = new Evaluation(evaluation.event(), false);
            boolean holds = (value.isArray() || Values.isUntyped(value))
                    && entries.stream().allMatch(entry -> someItem(items, entry, unreported));
            return evaluation.note(subject, source, value, holds);
        }

        private static boolean someItem(Iterable<JsonNode> items, Condition entry, Evaluation evaluation) {
            for (JsonNode item : items) {
                if (entry.test(item, evaluation)) {
                    return true;
                }
            }
            return false;
        }
    }
}
