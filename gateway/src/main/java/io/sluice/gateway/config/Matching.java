package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Section;

/** Which events a destination wants. */
public record Matching() {
    static Matching read(Section destination) {
        destination.unsupported("priority", "filters", "schema", "schema_root");
        return new Matching();
    }
}
