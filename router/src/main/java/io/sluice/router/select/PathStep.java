package io.sluice.router.select;

import java.util.List;

/** One step down a tree. */
public sealed interface PathStep {
    /** Into an object. */
    record Field(String name) implements PathStep {}

    /** Into an array; a negative index counts from its end. */
    record Index(int index) implements PathStep {}

    /**
     * Reads steps such as {@code items[0]["a.b"].price}.
     *
     * @throws IllegalArgumentException saying where the text stops making sense
     */
    static List<PathStep> parse(String path) {
        return PathSyntax.parse(path);
    }
}
