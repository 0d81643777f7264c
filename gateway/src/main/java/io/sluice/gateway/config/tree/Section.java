package io.sluice.gateway.config.tree;

import static java.util.Objects.requireNonNullElse;

import java.util.Collections;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** A mapping with known keys. A key is known once a reader has asked for it, so there is no second list to keep. */
public final class Section {
    private final Setting self;
    private final Map<String, Setting> entries;
    private final Set<String> known = new LinkedHashSet<>();

    Section(Setting self, Map<String, Setting> entries) {
        this.self = self;
        this.entries = entries;
    }

    /** The setting under a key; null when the key is absent or has nothing after it. */
    public @Nullable Setting find(String key) {
        known.add(key);
        Setting setting = entries.get(key);
        return setting == null || setting.value() instanceof Value.Empty ? null : setting;
    }

    public Surroundings surroundings() {
        return self.surroundings();
    }

    public boolean has(String key) {
        return find(key) != null;
    }

    public <T> @Nullable T optional(String key, Function<Setting, @Nullable T> reader) {
        Setting setting = find(key);
        return setting == null ? null : setting.read(reader);
    }

    public <T> T get(String key, Function<Setting, @Nullable T> reader, T fallback) {
        return requireNonNullElse(optional(key, reader), fallback);
    }

    /** Null when the key is absent or wrong, which has then been reported. */
    public <T> @Nullable T required(String key, Function<Setting, @Nullable T> reader) {
        if (!has(key)) {
            report(key, "is required");
        }
        return optional(key, reader);
    }

    public <T> List<T> list(String key, Function<Setting, @Nullable T> reader) {
        Setting setting = find(key);
        return setting == null ? List.of() : setting.list(reader);
    }

    /** A nested section whose keys all have defaults, so that it may be absent. */
    public <T> T section(String key, Function<Section, T> reader) {
        T result = optional(key, setting -> setting.section(reader));
        return result != null ? result : reader.apply(new Section(at(key), Map.of()));
    }

    public void report(String message) {
        self.report(message);
    }

    public void report(String key, String message) {
        at(key).report(message);
    }

    /** For an optional credential: one that YAML took for a comment must not turn its check off. */
    public void refuseBlank(String key) {
        if (entries.containsKey(key) && !has(key)) {
            report(key, "has no value; remove the key, or put quotes round a value that begins with # or &");
        }
    }

    /** For when the key that decides which others apply is itself wrong. */
    public void skipRest() {
        known.addAll(entries.keySet());
    }

    /** For keys that are there for some other tool. */
    public void skip(Predicate<String> which) {
        entries.keySet().stream().filter(which).forEach(known::add);
    }

    Set<String> known() {
        return Collections.unmodifiableSet(known);
    }

    void reportUnknownKeys() {
        entries.keySet().stream()
                .filter(key -> !known.contains(key))
                // No more would be shown, and each costs a search.
                .limit(Problems.MOST + 1L)
                .forEach(key -> report(key, Suggestions.unknown("key", key, known)));
    }

    private Setting at(String key) {
        Setting setting = entries.get(key);
        return setting != null ? setting : self.child(key, new Value.Placed(self.line(), new Value.Empty()));
    }
}
