package io.sluice.verifiers.presets;

import io.sluice.verifiers.Preset;
import java.util.List;

/** Senders with a scheme of their own. */
final class SpecialPresets {
    private SpecialPresets() {}

    static List<Preset> all() {
        return List.of();
    }
}
