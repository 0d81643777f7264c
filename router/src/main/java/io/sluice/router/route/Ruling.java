package io.sluice.router.route;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.filter.Check;
import io.sluice.router.filter.Filter;
import io.sluice.router.schema.JsonSchema;
import io.sluice.router.select.Selector;
import io.sluice.router.view.EventView;
import java.util.List;

/** Whether an event may pass, and if not, why. */
public sealed interface Ruling {
    enum Plain implements Ruling {
        MATCHED,
        DISABLED
    }

    record Filtered(Check condition) implements Ruling {}

    record Invalid(List<JsonSchema.Violation> violations) implements Ruling {}

    /** @param winner the position of the one destination that gets the event */
    record Outranked(int winner) implements Ruling {}

    /** A rule could not be applied to this event. */
    record Failed(String why) implements Ruling {}

    default boolean matched() {
        return this == Plain.MATCHED;
    }

    /** Never throws. */
    static Ruling of(Filter filter, EventView event) {
        try {
            Check failure = filter.firstFailure(event);
            return failure == null ? Plain.MATCHED : new Filtered(failure);
        } catch (RuntimeException | StackOverflowError e) {
            return new Failed(failure("filters", e));
        }
    }

    /** Never throws. */
    static Ruling of(JsonSchema schema, Selector root, EventView event) {
        try {
            JsonNode value = root.select(event);
            List<JsonSchema.Violation> violations = value.isMissingNode()
                    ? List.of(new JsonSchema.Violation("", "there is nothing to validate"))
                    : schema.validate(value);
            return violations.isEmpty() ? Plain.MATCHED : new Invalid(violations);
        } catch (RuntimeException | StackOverflowError e) {
            return new Failed(failure("schema", e));
        }
    }

    /** Words for a setting that threw on one event. */
    static String failure(String setting, Throwable cause) {
        String why = cause instanceof StackOverflowError ? "it went too deep" : cause.getMessage();
        return setting + " failed: " + requireNonNullElse(why, cause.getClass().getSimpleName());
    }
}
