package io.sluice.gateway.cli.bridges;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.sluice.gateway.config.syntax.ConfigProblem;
import io.sluice.gateway.config.syntax.InvalidConfig;
import io.sluice.gateway.config.syntax.Value;
import io.sluice.gateway.config.syntax.YamlReader;
import io.sluice.gateway.config.tree.Field;
import io.sluice.gateway.config.tree.JsonValues;
import io.sluice.gateway.config.tree.ReadContext;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.destination.CommonFields;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.platform.http.Problem;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.router.Json;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A file of bridges as the API takes it, with each ${...} filled in from this machine. */
final class AppliedFile {
    private static final List<String> KEYS = List.of("bridges", "transformations");

    private final Path path;
    private final ObjectNode request = Json.object();
    private final Map<String, Integer> lines = new HashMap<>();
    private final List<String> credentials = new ArrayList<>();

    private AppliedFile(Path path) {
        this.path = path;
    }

    static AppliedFile read(Path path, Map<String, String> environment) throws InvalidConfig {
        AppliedFile file = new AppliedFile(path);
        List<ConfigProblem> problems = new ArrayList<>();
        ReadContext context = new ReadContext(
                environment, requireNonNull(path.toAbsolutePath().getParent()));
        Setting.root(YamlReader.read(path.toString(), ProposedFile.bytes(path)), context, problems)
                .read(file::convert);
        if (!problems.isEmpty()) {
            throw InvalidConfig.inLineOrder(path.toString(), problems);
        }
        return file;
    }

    ObjectNode request() {
        return request.deepCopy();
    }

    /** The tenant that its bridges name; null if none does. */
    @Nullable
    String tenant() throws InvalidConfig {
        List<JsonNode> bridges = request.path("bridges").valueStream().toList();
        String first = bridges.stream()
                .filter(bridge -> bridge.hasNonNull("tenant"))
                .map(bridge -> bridge.path("tenant").asText())
                .findFirst()
                .orElse(null);
        for (int index = 0; first != null && index < bridges.size(); index++) {
            if (!bridges.get(index)
                    .path("tenant")
                    .asText(BridgeKey.DEFAULT_TENANT)
                    .equals(first)) {
                throw invalid(List.of(new Problem.Fault(
                        "bridges[" + index + "].tenant",
                        "must be \"" + first + "\" too; apply takes one tenant's bridges at a time")));
            }
        }
        return first;
    }

    InvalidConfig invalid(List<Problem.Fault> faults) {
        return InvalidConfig.inLineOrder(
                path.toString(), faults.stream().map(this::locate).toList());
    }

    String describe(Problem.Fault fault) {
        return locate(fault).describe(path.toString());
    }

    /** Without the values of variables that are named like credentials, even where the gateway does not take them for such. */
    String masked(String text) {
        return Masking.text(text, credentials);
    }

    /** At the line of its key, or of the nearest above it that the file has. */
    private ConfigProblem locate(Problem.Fault fault) {
        String key = fault.key();
        while (!key.isEmpty() && !lines.containsKey(key)) {
            key = key.substring(0, Math.max(0, Math.max(key.lastIndexOf('.'), key.lastIndexOf('['))));
        }
        return new ConfigProblem(lines.getOrDefault(key, 0), fault.key(), masked(fault.message()));
    }

    private AppliedFile convert(Setting root) {
        Map<String, Setting> entries = root.entries();
        entries.forEach((key, value) -> {
            if (!KEYS.contains(key) && !key.startsWith("x-") && !key.equals("$schema")) {
                value.report("apply takes only bridges and transformations");
            }
        });
        Setting bridges = entries.get("bridges");
        // With --prune, a file that was cut short would delete everything.
        if (bridges == null || bridges.value() instanceof Value.Empty) {
            throw new IllegalArgumentException("the file has no bridges; if that is meant, write \"bridges: []\"");
        }
        request.putArray("bridges").addAll(bridges.list(new BridgeJson(this::convert)::of));
        noteLines(
                "bridges",
                new Value.Placed(
                        bridges.line(),
                        bridges.value() instanceof Value.Items
                                ? bridges.value()
                                : new Value.Items(List.of(new Value.Placed(bridges.line(), bridges.value())))));
        Setting transformations = entries.get("transformations");
        if (transformations != null) {
            request.set("transformations", transformations.read(JsonValues::literal));
            noteLines("transformations", new Value.Placed(transformations.line(), transformations.value()));
        }
        return this;
    }

    private JsonNode convert(Field<?> part, Field<?> field, Setting value, Value.Scalar scalar) {
        String text = BridgeJson.filled(value, name -> {
            String filled = BridgeJson.lookUp(value, name);
            if (PortableBridge.namesCredential(name.replaceFirst("(?s):-.*", ""))
                    && filled.length() >= CommonFields.SHORTEST_SECRET) {
                credentials.add(filled);
            }
            return filled;
        });
        JsonNode typed = scalar.plain() ? JsonValues.typed(text) : TextNode.valueOf(text);
        // As a number, a secret such as 123e45 would be written another way.
        boolean typeMatters = part.kind() == Field.Kind.FILTERS || part.kind() == Field.Kind.OBJECT;
        return typeMatters || typed.asText().equals(text) ? typed : TextNode.valueOf(text);
    }

    private void noteLines(String key, Value.Placed placed) {
        lines.put(key, placed.line());
        if (placed.value() instanceof Value.Fields mapping) {
            mapping.fields().forEach((name, child) -> noteLines(key + "." + name, child));
        } else if (placed.value() instanceof Value.Items list) {
            IntStream.range(0, list.items().size())
                    .forEach(index ->
                            noteLines(key + "[" + index + "]", list.items().get(index)));
        }
    }
}
