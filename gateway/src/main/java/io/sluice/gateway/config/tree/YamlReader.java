package io.sluice.gateway.config.tree;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;
import org.yaml.snakeyaml.reader.StreamReader;

/** Reads YAML, or JSON, into values that remember their lines. */
public final class YamlReader {
    public static final int MAX_BYTES = 16 * 1024 * 1024;

    static final int MAX_DEPTH = 100;

    private static final int MAX_VALUES = 1_000_000;

    private final List<ConfigProblem> problems = new ArrayList<>();
    private int values;

    private YamlReader() {}

    public static Value.Placed read(String file, byte[] bytes) throws InvalidConfig {
        YamlReader reader = new YamlReader();
        String text = YamlText.decode(file, bytes);
        Value.Placed document =
                JsonReader.suits(text) ? JsonReader.document(text, reader.problems) : reader.document(text);
        if (document == null || !reader.problems.isEmpty()) {
            throw new InvalidConfig(file, reader.problems.stream().distinct().toList());
        }
        return document;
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
            Node root = compose(text);
            if (root != null && !root.getTag().equals(Tag.NULL)) {
                return new Value.Placed(line(root), convert(root, 0));
            }
            problems.add(new ConfigProblem(
                    0, "", "the file is empty; for a gateway with no bridges, write \"bridges: []\""));
        } catch (MarkedYAMLException e) {
            problems.add(Slips.explain(text, e));
        } catch (YAMLException e) {
            problems.add(new ConfigProblem(0, "", "not valid YAML: " + e.getMessage()));
        }
        return null;
    }

    private static @Nullable Node compose(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(MAX_BYTES);
        options.setNestingDepthLimit(MAX_DEPTH);
        options.setMaxAliasesForCollections(MAX_VALUES);
        Yaml yaml = new Yaml(options);
        try {
            return yaml.compose(new StringReader(text));
        } catch (MarkedYAMLException e) {
            if (!Slips.isTab(e)) {
                throw e;
            }
            return yaml.compose(new StringReader(Tabs.spaced(text, yaml)));
        }
    }

    private Value convert(Node node, int depth) {
        if (++values > MAX_VALUES || depth > MAX_DEPTH) {
            throw new YAMLException("its aliases expand without end");
        }
        if (node instanceof MappingNode mapping) {
            return fields(mapping, depth);
        }
        if (node instanceof SequenceNode sequence) {
            return new Value.Items(sequence.getValue().stream()
                    .map(item -> new Value.Placed(line(item), convert(item, depth + 1)))
                    .toList());
        }
        ScalarNode scalar = (ScalarNode) node;
        if (scalar.getTag().getValue().startsWith("!")) {
            problems.add(new ConfigProblem(line(node), "", Slips.QUOTE_TAG));
        }
        return scalar.getTag().equals(Tag.NULL) ? new Value.Empty() : new Value.Scalar(text(scalar), scalar.isPlain());
    }

    private String text(ScalarNode scalar) {
        if (scalar.isPlain()) {
            Slips.unseenAround(scalar.getValue(), line(scalar)).ifPresent(problems::add);
        }
        return scalar.getValue();
    }

    private Value fields(MappingNode mapping, int depth) {
        Mapping fields = new Mapping(problems);
        List<Value> merged = new ArrayList<>();
        for (NodeTuple pair : mapping.getValue()) {
            int line = line(pair.getKeyNode());
            Value value = convert(pair.getValueNode(), depth + 1);
            if (!(pair.getKeyNode() instanceof ScalarNode key)) {
                problems.add(new ConfigProblem(
                        line, "", "a key must be text; put quotes round a value that begins with {{"));
            } else if (mapping.getFlowStyle() == FlowStyle.FLOW && isBlank(pair.getValueNode())) {
                // Such a key is not quoted: it may be a secret, or what follows a comma in one.
                problems.add(
                        new ConfigProblem(
                                line,
                                "",
                                "inside { }, write key: value, with a space after the colon and straight quotes round a value that has a comma"));
            } else if (key.isPlain() && Slips.isCurlyQuoted(key.getValue())) {
                problems.add(new ConfigProblem(line, "", "a key " + Slips.CURLY_QUOTES));
            } else if (key.getTag().equals(Tag.MERGE)) {
                merged.addAll(
                        value instanceof Value.Items list
                                ? list.items().stream().map(Value.Placed::value).toList()
                                : List.of(value));
            } else {
                fields.put(text(key), new Value.Placed(line, value));
            }
        }
        for (Value source : merged) {
            if (source instanceof Value.Fields inherited) {
                fields.merge(inherited);
            } else {
                problems.add(new ConfigProblem(line(mapping), "<<", "only keys and their values can be merged"));
            }
        }
        return fields.value();
    }

    private static boolean isBlank(Node node) {
        return node instanceof ScalarNode scalar
                && scalar.isPlain()
                && scalar.getValue().isEmpty();
    }

    private static int line(Node node) {
        return node.getStartMark().getLine() + 1;
    }
}
