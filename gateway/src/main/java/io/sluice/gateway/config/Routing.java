package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Section;

/** Which events a bridge passes on, and to how many of its destinations. */
public record Routing() {
    static Routing read(Section bridge) {
        bridge.unsupported("filters", "match");
        return new Routing();
    }
}
