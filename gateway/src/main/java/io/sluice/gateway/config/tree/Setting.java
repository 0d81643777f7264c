package io.sluice.gateway.config.tree;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A value at a known place in a document. Its readers throw {@link IllegalArgumentException} for a wrong value, and
 * {@link #read} turns that into a problem at this place, so that one pass finds every problem.
 */
public final class Setting {

    private final String key;
    private final int line;
    private final Value value;
    private final Surroundings surroundings;
    private final List<ConfigProblem> problems;

    private Setting(String key, Value.Placed placed, Surroundings surroundings, List<ConfigProblem> problems) {
        surroundings.checkHeap();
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

    /** This value as a bridge, whose secrets and globals the ledger gives. */
    public Setting asBridge(Ledger ledger) {
        return new Setting(key, new Value.Placed(line, value), surroundings.forBridge(ledger), problems);
    }

    /** For reading a bridge again, apart from the document that it came in. */
    public Setting afresh(Ledger ledger, List<ConfigProblem> found) {
        return new Setting(
                key, new Value.Placed(line, value), surroundings.afresh().forBridge(ledger), found);
    }

    /** This value as part of a reply that senders get, where nothing is confidential and no secret may stand. */
    public Setting forSenders() {
        return new Setting(key, new Value.Placed(line, value), surroundings.openToSenders(), problems);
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
        problems.add(new ConfigProblem(line, key, surroundings.mask(message)));
    }

    /** For what is allowed, and probably not what was meant. */
    public void warn(String message) {
        surroundings.warn(new ConfigProblem(line, key, surroundings.mask(message)));
    }

    /** What the reader makes of this value; null when it is wrong, which has then been reported. */
    public <T> @Nullable T read(Function<Setting, @Nullable T> reader) {
        surroundings.checkHeap();
        try {
            return reader.apply(this);
        } catch (Ledger.Unresolved e) {
            warn(String.valueOf(e.getMessage()));
            return null;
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
        if (scalar.plain() && Slips.isCurlyQuoted(scalar.text())) {
            throw new IllegalArgumentException(Slips.CURLY_QUOTES);
        }
        return scalar.text();
    }

    /** The text with each ${...} and {{global.NAME}} filled in. */
    public String text() {
        return filling().text();
    }

    /** Text that is known from the document alone, since it says what or whose a thing is. */
    public String fixed() {
        if (!References.in(literal(), false).isEmpty()) {
            throw new IllegalArgumentException("cannot name a secret or a global");
        }
        return text();
    }

    /** The text with each ${...} filled in, for a template, which reads its own {{...}} with {@link #stored}. */
    public String templateText() {
        return filling().environment();
    }

    /** What a template's placeholder gives if it names a secret or a global; null if it names neither. */
    public @Nullable String stored(String placeholder, boolean secretsAllowed) {
        List<Reference> named = References.in("{{" + placeholder + "}}", false);
        return named.isEmpty() ? null : surroundings.resolve(named.get(0), secretsAllowed);
    }

    /** The digest of a credential that is only ever compared. The check sees the token, if that is still known. */
    public String digest(Consumer<String> check) {
        return filling().digest(token -> check.accept(nonEmpty(token)));
    }

    /** A credential, URL or header value. It may name secrets, is stored encrypted, and no message may quote it. */
    public String confidential() {
        return nonEmpty(filling().credential());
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
        surroundings.sectionRead(key, section.known());
        return result;
    }

    Setting child(String name, Value.Placed placed) {
        return new Setting(key.isEmpty() ? name : key + "." + name, placed, surroundings, problems);
    }

    private Filling filling() {
        return new Filling(surroundings, value, literal());
    }

    private static String nonEmpty(String text) {
        if (text.isEmpty()) {
            throw new IllegalArgumentException("is empty");
        }
        return text;
    }
}
