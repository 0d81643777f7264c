package io.sluice.gateway.config.tree;

import java.io.StringReader;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.yaml.snakeyaml.DumperOptions.FlowStyle;
import org.yaml.snakeyaml.LoaderOptions;
import org.yaml.snakeyaml.Yaml;
import org.yaml.snakeyaml.error.Mark;
import org.yaml.snakeyaml.error.MarkedYAMLException;
import org.yaml.snakeyaml.error.YAMLException;
import org.yaml.snakeyaml.nodes.MappingNode;
import org.yaml.snakeyaml.nodes.Node;
import org.yaml.snakeyaml.nodes.NodeTuple;
import org.yaml.snakeyaml.nodes.ScalarNode;
import org.yaml.snakeyaml.nodes.SequenceNode;
import org.yaml.snakeyaml.nodes.Tag;

/** Reads YAML into values that remember their lines. */
public final class YamlReader {
    public static final int MAX_BYTES = 16 * 1024 * 1024;

    private static final int MAX_VALUES = 1_000_000;
    private static final int MAX_DEPTH = 100;
    private static final Pattern NO_BREAK_SPACE = Pattern.compile("[ -]*+(?:[\\w-]++:)?\\xA0");
    private static final String QUOTE_TAG = "put quotes round a value that begins with !";

    private final List<ConfigProblem> problems = new ArrayList<>();
    private int values;

    private YamlReader() {}

    public static Value.Placed read(String file, byte[] bytes) throws InvalidConfig {
        YamlReader reader = new YamlReader();
        Value.Placed document = reader.document(YamlText.decode(file, bytes));
        if (document == null || !reader.problems.isEmpty()) {
            throw new InvalidConfig(file, reader.problems.stream().distinct().toList());
        }
        return document;
    }

    private Value.@Nullable Placed document(String text) {
        LoaderOptions options = new LoaderOptions();
        options.setCodePointLimit(MAX_BYTES);
        options.setNestingDepthLimit(MAX_DEPTH);
        options.setMaxAliasesForCollections(MAX_VALUES);
        // Tabs may indent JSON, which can hold them nowhere else.
        String yaml = text.stripLeading().startsWith("{") ? text.replace('\t', ' ') : text;
        try {
            Node root = new Yaml(options).compose(new StringReader(yaml));
            if (root != null && !root.getTag().equals(Tag.NULL)) {
                return new Value.Placed(line(root), convert(root, 0));
            }
            problems.add(new ConfigProblem(
                    0, "", "the file is empty; for a gateway with no bridges, write \"bridges: []\""));
        } catch (MarkedYAMLException e) {
            problems.add(noBreakSpace(text).orElseGet(() -> syntaxProblem(e)));
        } catch (YAMLException e) {
            problems.add(new ConfigProblem(0, "", "not valid YAML: " + e.getMessage()));
        }
        return null;
    }

    /** Text pasted from a page has them. They cannot be seen, and the library stumbles only further on. */
    private static Optional<ConfigProblem> noBreakSpace(String text) {
        List<String> lines = text.lines().toList();
        return IntStream.range(0, lines.size())
                .filter(index -> NO_BREAK_SPACE.matcher(lines.get(index)).lookingAt())
                .mapToObj(index -> new ConfigProblem(
                        index + 1, "", "this line has a no-break space where YAML needs an ordinary one"))
                .findFirst();
    }

    /** Leaves out the library's excerpt of the line, which may hold a secret. */
    private static ConfigProblem syntaxProblem(MarkedYAMLException e) {
        Mark mark = e.getProblemMark();
        String problem = e.getProblem();
        String message;
        if (problem.contains("(TAB)")) {
            message = "a tab indents this line; YAML takes only spaces";
        } else if (problem.contains("undefined alias")) {
            message = "an alias has no anchor; put quotes round a value that begins with *";
        } else if (problem.contains("tag") || String.valueOf(e.getContext()).endsWith(" tag")) {
            message = QUOTE_TAG;
        } else if (problem.contains("escape")) {
            message = "a backslash in double quotes begins an escape; use single quotes";
        } else {
            Mark start = e.getContextMark();
            message = "not valid YAML: " + problem
                    + (start == null || e.getContext() == null
                            ? ""
                            : ", " + e.getContext() + " from line " + (start.getLine() + 1))
                    + (problem.contains("but got {") ? "; inside { } or [ ], put quotes round \"${...}\"" : "");
        }
        return new ConfigProblem(mark == null ? 0 : mark.getLine() + 1, "", message);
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
            problems.add(new ConfigProblem(line(node), "", QUOTE_TAG));
        }
        return scalar.getTag().equals(Tag.NULL)
                ? new Value.Empty()
                : new Value.Scalar(scalar.getValue(), scalar.isPlain());
    }

    private Value fields(MappingNode mapping, int depth) {
        Map<String, Value.Placed> fields = new LinkedHashMap<>();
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
                                "inside { }, write key: value, with a space after the colon and quotes round a value that has a comma"));
            } else if (key.getTag().equals(Tag.MERGE)) {
                merged.addAll(
                        value instanceof Value.Items list
                                ? list.items().stream().map(Value.Placed::value).toList()
                                : List.of(value));
            } else {
                Value.Placed earlier = fields.putIfAbsent(key.getValue(), new Value.Placed(line, value));
                if (earlier != null) {
                    problems.add(new ConfigProblem(
                            line, key.getValue(), "this key is repeated; it is also on line " + earlier.line()));
                }
            }
        }
        for (Value source : merged) {
            if (source instanceof Value.Fields inherited) {
                inherited.fields().forEach(fields::putIfAbsent);
            } else {
                problems.add(new ConfigProblem(line(mapping), "<<", "only keys and their values can be merged"));
            }
        }
        return new Value.Fields(fields);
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
