package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/** @param retention null for ever */
public record InteractionSettings(@Nullable Duration retention) {
    static InteractionSettings read(Section interactions) {
        return new InteractionSettings(interactions.optional(
                "retention",
                setting -> setting.is("forever")
                        ? null
                        : Readers.duration(Duration.ofSeconds(1), Duration.ofDays(36_500))
                                .apply(setting)));
    }
}
