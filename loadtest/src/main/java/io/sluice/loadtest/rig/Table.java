package io.sluice.loadtest.rig;

import java.time.Duration;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A Markdown table. Each row also goes to standard error as it is added, to show progress. */
public final class Table {
    private final StringBuilder text = new StringBuilder();

    public Table(String... headings) {
        text.append("| ")
                .append(String.join(" | ", headings))
                .append(" |\n")
                .append("|---".repeat(headings.length))
                .append("|\n");
    }

    public void add(Object... cells) {
        String row = Stream.of(cells).map(Table::cell).collect(Collectors.joining(" | ", "| ", " |\n"));
        System.err.print(row);
        text.append(row);
    }

    @Override
    public String toString() {
        return "\n" + text;
    }

    private static String cell(Object value) {
        if (value instanceof Duration duration) {
            return String.format(Locale.ROOT, "%.1f", duration.toMillis() / 1000.0);
        }
        return value instanceof Long || value instanceof Integer
                ? String.format(Locale.ROOT, "%,d", ((Number) value).longValue())
                : value.toString();
    }
}
