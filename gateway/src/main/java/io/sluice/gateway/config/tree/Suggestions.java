package io.sluice.gateway.config.tree;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import org.apache.commons.text.similarity.DamerauLevenshteinDistance;

/** Words for a name that we do not know. */
public final class Suggestions {
    private static final DamerauLevenshteinDistance DISTANCE = new DamerauLevenshteinDistance();

    private Suggestions() {}

    public static String unknown(String kind, String name, Collection<String> known) {
        String lowerCase = name.toLowerCase(Locale.ROOT);
        return "unknown " + kind + " \"" + name + "\""
                + known.stream()
                        .min(Comparator.comparingInt(candidate -> DISTANCE.apply(lowerCase, candidate)))
                        .map(nearest -> "; the nearest known one is \"" + nearest + "\"")
                        .orElse("");
    }
}
