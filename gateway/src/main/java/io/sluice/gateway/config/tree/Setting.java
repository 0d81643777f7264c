package io.sluice.gateway.config.tree;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value at a known place in a document. Its readers throw {@link IllegalArgumentException} for a wrong value, and
 * {@link #read} turns that into a problem at this place, so that one pass finds every problem.
 */
public final class Setting {
    private static final Pattern STORED = Pattern.compile("\\{\\{\\s*(secret|global)\\.[^}]*}}");
    private static final Pattern BARE_SECRET = Pattern.compile("\\{\\{\\s*[A-Z][A-Z0-9_]*\\s*}}");
    private static final Pattern CURLY_QUOTED =
            Pattern.compile("[\u201C\u201D\u201E\u2018\u2019].*[\u201C\u201D\u2018\u2019]");

    private final String key;
    private final int line;
    private final Value value;
    private final Surroundings surroundings;
    private final List<ConfigProblem> problems;

    private Setting(String key, Value.Placed placed, Surroundings surroundings, List<ConfigProblem> problems) {
        this.key = key;
        this.line = placed.line();
        this.value = placed.value();
        this.surroundings = surroundings;
        this.problems = problems;
    }

    /** @param problems where everything found wrong under this document is added */
    public static Setting root(Value.Placed document, Surroundings surroundings, List<ConfigProblem> problems) {
        return new Setting("", document, surroundings, problems);
    }

    public Value value() {
        return value;
    }

    public int line() {
        return line;
    }

    public Surroundings surroundings() {
        return surroundings;
    }

    public void report(String message) {
        problems.add(new ConfigProblem(line, key, message));
    }

    /** For what is allowed, and probably not what was meant. */
    public void warn(String message) {
        surroundings.warn(new ConfigProblem(line, key, message));
    }

    /** What the reader makes of this value; null when it is wrong, which has then been reported. */
    public <T> @Nullable T read(Function<Setting, @Nullable T> reader) {
        try {
            return reader.apply(this);
        } catch (IllegalArgumentException e) {
            report(String.valueOf(e.getMessage()));
            return null;
        }
    }

    /** The text as typed: for scripts, expressions and patterns. */
    public String literal() {
        if (!(value instanceof Value.Scalar scalar)) {
            throw new IllegalArgumentException(
                    value instanceof Value.Empty ? "has no value" : "must be a single value");
        }
        if (scalar.plain() && CURLY_QUOTED.matcher(scalar.text()).matches()) {
            throw new IllegalArgumentException("has curly quotes round it; use straight ones");
        }
        return scalar.text();
    }

    /** The text with each ${...} filled in. */
    public String text() {
        refuseStored(STORED);
        return surroundings.expand(literal());
    }

    /** A credential, URL or header value. Messages about it must not quote it. */
    public String confidential() {
        refuseStored(BARE_SECRET);
        String text = text();
        if (text.isEmpty()) {
            throw new IllegalArgumentException("is empty");
        }
        return text;
    }

    /** Whether this is the one word given, as in {@code auth: none}. */
    public boolean is(String word) {
        return value instanceof Value.Scalar && text().equals(word);
    }

    /** The items of a list. One item may stand alone. */
    public List<Setting> items() {
        if (!(value instanceof Value.Items list)) {
            return List.of(this);
        }
        return IntStream.range(0, list.items().size())
                .mapToObj(index ->
                        new Setting(key + "[" + index + "]", list.items().get(index), surroundings, problems))
                .toList();
    }

    /** The items that the reader accepts. */
    public <T> List<T> list(Function<Setting, @Nullable T> reader) {
        List<T> results = new ArrayList<>();
        for (Setting item : items()) {
            T result = item.read(reader);
            if (result != null) {
                results.add(result);
            }
        }
        return List.copyOf(results);
    }

    /** Keys of the user's own choosing, such as header names. */
    public Map<String, Setting> entries() {
        if (!(value instanceof Value.Fields mapping)) {
            throw new IllegalArgumentException("must be keys with values");
        }
        Map<String, Setting> entries = new LinkedHashMap<>();
        mapping.fields().forEach((name, placed) -> entries.put(name, child(name, placed)));
        return entries;
    }

    /** Reads keys of our choosing, and reports each one that the reader did not ask for. */
    public <T> @Nullable T section(Function<Section, @Nullable T> reader) {
        Section section = new Section(this, entries());
        T result = reader.apply(section);
        section.reportUnknownKeys();
        return result;
    }

    Setting child(String name, Value.Placed placed) {
        return new Setting(key.isEmpty() ? name : key + "." + name, placed, surroundings, problems);
    }

    private void refuseStored(Pattern reference) {
        Matcher found = reference.matcher(literal());
        if (found.find()) {
            throw new IllegalArgumentException(
                    found.group()
                            + " names a stored secret or variable, which this version does not support; use ${NAME} or ${file:PATH}");
        }
    }
}
