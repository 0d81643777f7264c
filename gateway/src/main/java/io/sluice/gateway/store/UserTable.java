package io.sluice.gateway.store;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * A table of the user's own, as a destination names it.
 *
 * @param name perhaps with its schema and a dot before it
 * @param version null when a later write always wins
 */
public record UserTable(
        String name, List<String> key, @Nullable String version) {
    public List<String> columnsNeeded() {
        return Stream.concat(key.stream(), Stream.ofNullable(version)).toList();
    }
}
