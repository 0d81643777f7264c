package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.router.filter.Filter;
import io.sluice.router.route.Criteria;

/** Which events a destination wants. */
public record Matching(Criteria criteria) {
    private static final int MOST_PRIORITY = 1_000_000_000;

    static Matching read(Section destination) {
        if (destination.has("schema_root") && !destination.has("schema")) {
            destination.report("schema_root", "needs a schema beside it");
        }
        return new Matching(new Criteria(
                destination.get("filters", FilterReader::read, Filter.EVERYTHING),
                destination.optional("schema", Readers::schema),
                destination.get("schema_root", Readers::selector, Criteria.WHOLE_BODY),
                destination.get("priority", Readers.integer(-MOST_PRIORITY, MOST_PRIORITY), 0)));
    }
}
