package io.sluice.gateway.catalog;

import java.util.Arrays;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One write, planned on a snapshot.
 *
 * @param next null deletes
 */
public record Edit(ItemKey key, @Nullable Item next, Revealed revealed) {
    /**
     * What the reply shows this once.
     *
     * @param secrets those that were generated, by their keys, in order
     */
    public record Revealed(
            Map<String, String> secrets, @Nullable String pathToken) {
        public static final Revealed NOTHING = new Revealed(Map.of(), null);

        @Override
        public String toString() {
            return "Revealed";
        }
    }

    /** Runs on the catalog's thread, and again if another node writes first. It refuses with {@link EditRefused}. */
    public interface Plan {
        Edit on(CatalogView now);
    }

    /** @param snapshot the first that has the change */
    public record Made(Edit change, CatalogView snapshot) {}

    /** @param header If-Match; null asks for nothing */
    static void requireMatch(@Nullable String header, String etag) {
        if (header != null
                && Arrays.stream(header.split(","))
                        .map(tag -> tag.strip().replaceFirst("^W/", ""))
                        .noneMatch(tag -> tag.equals("*") || tag.equals(etag) || etag.equals("\"" + tag + "\""))) {
            throw new EditRefused(
                    412, "It has changed since it was read: If-Match does not hold its ETag. Read it again.");
        }
    }
}
