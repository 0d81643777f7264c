package io.sluice.verifiers.presets;

import io.sluice.verifiers.Preset;
import io.sluice.verifiers.WebhookRequest;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** The senders that Sluice knows. */
public final class Presets {
    private static final Map<String, Preset> BY_NAME = Stream.of(HmacPresets.all(), SpecialPresets.all())
            .flatMap(List::stream)
            .collect(Collectors.toUnmodifiableMap(Preset::name, preset -> preset));

    private Presets() {}

    /** By name. */
    public static List<Preset> all() {
        return BY_NAME.values().stream()
                .sorted(Comparator.comparing(Preset::name))
                .toList();
    }

    public static Optional<Preset> named(String name) {
        return Optional.ofNullable(BY_NAME.get(name));
    }

    /** The presets whose signature header this request carries. */
    public static List<String> suggestedBy(WebhookRequest request) {
        return all().stream()
                .filter(preset -> preset.scheme() != null
                        && preset.scheme().headers().stream().anyMatch(name -> request.header(name) != null))
                .map(Preset::name)
                .toList();
    }
}
