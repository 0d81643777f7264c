package io.sluice.verifiers.presets;

import java.util.List;

final class SpecialFixtures {
    private SpecialFixtures() {}

    static List<Fixture> all() {
        return List.of();
    }
}
