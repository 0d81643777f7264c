package io.sluice.gateway.config.syntax;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.reader.StreamReader;

/** Reads YAML, or JSON, into values that remember their lines. */
public final class YamlReader {
    public static final int MAX_BYTES = 16 * 1024 * 1024;

    static final int MAX_DEPTH = 100;

    private final List<ConfigProblem> problems = new Problems();
    private final HeapGuard heap = new HeapGuard();

    private YamlReader() {}

    public static Value.Placed read(String file, byte[] bytes) throws InvalidConfig {
        if (bytes.length > MAX_BYTES) {
            throw new InvalidConfig(file, 0, "the file is larger than 16MB");
        }
        YamlReader reader = new YamlReader();
        try {
            // Decoding holds the text as chars, and then as a string.
            reader.heap.requireRoomFor(4L * bytes.length);
            String text = YamlText.decode(file, bytes);
            Value.Placed document = JsonReader.suits(text)
                    ? JsonReader.document(text, reader.problems, reader.heap)
                    : reader.document(text);
            if (document == null || !reader.problems.isEmpty()) {
                throw new InvalidConfig(
                        file, reader.problems.stream().distinct().toList());
            }
            return document;
        } catch (HeapGuard.Exhausted e) {
            throw e.in(file);
        }
    }

    private Value.@Nullable Placed document(String text) {
        int unprintable = text.codePoints()
                .filter(character -> !StreamReader.isPrintable(character))
                .findFirst()
                .orElse(-1);
        if (unprintable >= 0) {
            problems.add(new ConfigProblem(
                    YamlText.lineAfter(text.substring(0, text.indexOf(unprintable))),
                    "",
                    "this line has the control character U+%04X; remove it".formatted(unprintable)));
            return null;
        }
        try {
            Value.Placed root = compose(text);
            if (root != null && !(root.value() instanceof Value.Empty)) {
                return root;
            }
            problems.add(new ConfigProblem(
                    0, "", "the file is empty; if it is meant to have no bridges, write \"bridges: []\""));
        } catch (YamlComposer.Refused e) {
            problems.add(e.problem());
        } catch (MarkedYAMLException e) {
            // What was found before it may only be a result of the same mistake.
            problems.clear();
            problems.add(SyntaxHints.explain(text, e));
        } catch (YAMLException e) {
            problems.add(new ConfigProblem(0, "", "not valid YAML: " + e.getMessage()));
        }
        return null;
    }

    private Value.@Nullable Placed compose(String text) {
        try {
            return new YamlComposer(YamlCursor.parser(text, heap), problems, heap).document();
        } catch (MarkedYAMLException e) {
            if (!SyntaxHints.isTab(e)) {
                throw e;
            }
            problems.clear();
            return new YamlComposer(YamlCursor.parser(Tabs.spaced(text, heap), heap), problems, heap).document();
        }
    }
}
