package io.sluice.router.route;

import io.sluice.router.filter.Filter;
import io.sluice.router.schema.JsonSchema;
import io.sluice.router.select.Selector;
import io.sluice.router.view.EventView;
import org.jspecify.annotations.Nullable;

/**
 * Which events one destination wants.
 *
 * @param schemaRoot what the schema is put to
 */
public record Criteria(Filter filter, @Nullable JsonSchema schema, Selector schemaRoot, int priority) {
    public static final Selector WHOLE_BODY = Selector.parse("body");

    /** Never throws. */
    public Ruling judge(EventView event) {
        Ruling ruling = Ruling.of(filter, event);
        return schema != null && ruling.matched() ? Ruling.of(schema, schemaRoot, event) : ruling;
    }

    public boolean mayBeSlow() {
        return filter.mayBeSlow() || schemaRoot.mayBeSlow();
    }
}
