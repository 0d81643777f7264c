package io.sluice.router.filter;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.sluice.router.Json;
import io.sluice.router.RuleBudget;
import java.util.List;

/**
 * Holds for an array if it holds for one of its items; any other value is passed on as it is. The explanation is that
 * of the item which matched, or else of the one that came closest.
 *
 * @param single whether there is just one comparison within, which can then be shown with the values of all the items
 */
record AnyItem(Condition inner, boolean single) implements Condition {
    private static final int MAX_VALUES_SHOWN = 20;

    AnyItem(Condition inner) {
        this(inner, isSingle(inner));
    }

    @Override
    public boolean test(JsonNode value, Evaluation evaluation) {
        if (!value.isArray()) {
            return inner.test(value, evaluation);
        }
        if (value.isEmpty()) {
            boolean holds = inner.test(MissingNode.getInstance(), evaluation);
            if (inner instanceof Comparison) {
                evaluation.replaceActual(value);
            }
            return holds;
        }
        return search(value, evaluation);
    }

    private boolean search(JsonNode items, Evaluation evaluation) {
        int start = evaluation.checks().size();
        ArrayNode seen = Json.array();
        for (JsonNode item : items) {
            RuleBudget.spend(1);
            int end = evaluation.checks().size();
            boolean holds = test(item, evaluation);
            if (evaluation.exhaustive()) {
                keepBetter(evaluation.checks(), start, end, holds);
            }
            if (holds) {
                return true;
            }
            if (single
                    && seen.size() < MAX_VALUES_SHOWN
                    && !evaluation.last().actual().isMissingNode()) {
                seen.add(evaluation.last().actual());
            }
        }
        if (!seen.isEmpty()) {
            evaluation.replaceActual(seen);
        }
        return false;
    }

    /** The checks from start to end are of the best item so far, and those after them of the latest. */
    private static void keepBetter(List<Check> checks, int start, int end, boolean latestHolds) {
        List<Check> best = checks.subList(start, end);
        List<Check> latest = checks.subList(end, checks.size());
        (latestHolds || best.isEmpty() || passed(latest) > passed(best) ? best : latest).clear();
    }

    private static long passed(List<Check> checks) {
        return checks.stream().filter(Check::result).count();
    }

    private static boolean isSingle(Condition condition) {
        if (condition instanceof Into into) {
            return isSingle(into.inner());
        }
        return condition instanceof AnyItem nested ? nested.single : condition instanceof Comparison;
    }
}
