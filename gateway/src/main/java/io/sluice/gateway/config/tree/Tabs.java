package io.sluice.gateway.config.tree;

import static java.util.Objects.requireNonNullElse;

import java.io.StringReader;
import java.util.regex.Pattern;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.events.Event;
import org.yaml.snakeyaml.events.ScalarEvent;

/** YAML forbids only tabs that indent. The library also refuses those after a colon, before a comment or on a blank line. */
final class Tabs {
    private static final Pattern INDENT_OR_TAB = Pattern.compile("(?m)(^[ \\t]++(?=[^#\\r\\n]))|\\t");

    private Tabs() {}

    /** The text with a space for each tab that neither indents nor is part of a value. */
    static String spaced(String text, Yaml yaml) {
        String spaced = INDENT_OR_TAB.matcher(text).replaceAll(found -> requireNonNullElse(found.group(1), " "));
        int[] written = text.codePoints().toArray();
        int[] result = spaced.codePoints().toArray();
        for (Event event : yaml.parse(new StringReader(spaced))) {
            if (event instanceof ScalarEvent) {
                int start = event.getStartMark().getIndex();
                System.arraycopy(
                        written, start, result, start, event.getEndMark().getIndex() - start);
            }
        }
        return new String(result, 0, result.length);
    }
}
