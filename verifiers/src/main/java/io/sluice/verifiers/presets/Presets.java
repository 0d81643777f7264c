package io.sluice.verifiers.presets;

import io.sluice.verifiers.Preset;
import io.sluice.verifiers.WebhookRequest;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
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

    /** Each signature header that this request carries, with the names of the presets that use it. */
    public static Map<String, List<String>> byHeaderIn(WebhookRequest request) {
        Map<String, List<String>> found = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
        for (Preset preset : all()) {
            for (String header : preset.scheme() == null
                    ? List.<String>of()
                    : preset.scheme().headers()) {
                if (request.header(header) != null) {
                    found.computeIfAbsent(header, name -> new ArrayList<>()).add(preset.name());
                }
            }
        }
        return found;
    }
}
