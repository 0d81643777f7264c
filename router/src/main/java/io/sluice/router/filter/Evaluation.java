package io.sluice.router.filter;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.RuleBudget;
import io.sluice.router.view.EventView;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** One run of a filter over one event, and what its conditions found. */
final class Evaluation {
    private final EventView event;
    private final boolean exhaustive;
    private final List<Check> checks = new ArrayList<>();
    private @Nullable Check last;

    Evaluation(EventView event, boolean exhaustive) {
        this.event = event;
        this.exhaustive = exhaustive;
    }

    EventView event() {
        return event;
    }

    boolean exhaustive() {
        return exhaustive;
    }

    /** Empty unless the run is exhaustive. */
    List<Check> checks() {
        return checks;
    }

    /** In a run that stops as soon as it can, the last condition is the one that decided. */
    Check last() {
        return requireNonNull(last);
    }

    boolean note(Check.Subject subject, JsonNode expected, JsonNode actual, boolean holds) {
        RuleBudget.spend(1);
        last = new Check(subject, expected, actual, holds != subject.negated());
        if (exhaustive) {
            checks.add(last);
        }
        return holds;
    }

    void replaceActual(JsonNode actual) {
        Check check = last();
        last = new Check(check.subject(), check.expected(), actual, check.result());
        if (exhaustive) {
            checks.set(checks.size() - 1, last);
        }
    }
}
