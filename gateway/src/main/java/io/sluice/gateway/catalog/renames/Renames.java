package io.sluice.gateway.catalog.renames;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.catalog.credentials.Definition;
import io.sluice.gateway.config.syntax.ConfigProblem;
import io.sluice.gateway.model.bridge.Lineage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * What a bridge that is put back says about the destinations that it had.
 *
 * @param newNames by old name, of those whose names change
 * @param cancelled the removed destinations whose deliveries are to be cancelled
 */
public record Renames(
        Set<String> before,
        Set<String> after,
        Map<String, String> newNames,
        Set<String> cancelled,
        List<ConfigProblem> problems) {
    public static final Renames NONE = new Renames(Set.of(), Set.of(), Map.of(), Set.of(), List.of());

    private static final String RENAMED_FROM = "renamed_from";
    private static final String CANCEL = "cancel_backlog_of";

    /**
     * Takes the keys that say so out of the definition, and points its references to old names at the new ones.
     *
     * @param earlier the stored definition; an empty one for a new bridge
     */
    public static Renames takeFrom(ObjectNode given, JsonNode earlier, Lineage lineage) {
        Set<String> before = names(earlier);
        Map<String, String> claimed = new LinkedHashMap<>();
        List<ConfigProblem> problems = new ArrayList<>();
        List<JsonNode> destinations = items(given.path("destinations")).toList();
        for (int index = 0; index < destinations.size(); index++) {
            JsonNode from = destinations.get(index) instanceof ObjectNode one ? one.remove(RENAMED_FROM) : null;
            if (from == null || from.isNull()) {
                continue;
            }
            String name = destinations.get(index).path("name").asText();
            String key = (given.path("destinations").isArray() ? "destinations[" + index + "]." : "destinations.")
                    + RENAMED_FROM;
            if (!before.contains(from.asText())) {
                // The same request may come again, once the rename has been made.
                if (!before.contains(name) || !lineage.nameNow(from.asText()).equals(Optional.of(name))) {
                    problems.add(new ConfigProblem(
                            0, key, "must name a destination of the stored bridge" + choices(before)));
                }
            } else if (claimed.putIfAbsent(from.asText(), name) != null) {
                problems.add(new ConfigProblem(0, key, "another destination is already renamed from " + from));
            }
        }
        Set<String> cancelled = items(given.path(CANCEL)).map(JsonNode::asText).collect(Collectors.toSet());
        given.remove(CANCEL);
        for (String name : cancelled) {
            if (claimed.containsKey(name)) {
                problems.add(new ConfigProblem(
                        0, CANCEL, "\"" + name + "\" is not removed: a destination is renamed from it"));
            } else if (!before.contains(name)
                    && lineage.namings().stream().noneMatch(had -> had.name().equals(name))) {
                problems.add(
                        new ConfigProblem(0, CANCEL, "must name destinations of the stored bridge" + choices(before)));
            }
        }
        claimed.entrySet().removeIf(rename -> rename.getKey().equals(rename.getValue()));
        Renames renames = new Renames(before, names(given), claimed, cancelled, problems);
        destinations.forEach(destination -> renames.redirect(destination, "dead_letter", lineage));
        renames.redirect(given.path("source").path("reply_from"), "destination", lineage);
        return renames;
    }

    /** The stored definition under the new names, without the destinations whose names others have taken. */
    public Definition appliedTo(Definition earlier) {
        return newNames.isEmpty() ? earlier : new Definition(renamed(earlier.shown()), renamed(earlier.actual()));
    }

    public Lineage appliedTo(Lineage earlier) {
        return equals(NONE) ? earlier : earlier.next(before, after, newNames, cancelled, Instant.now());
    }

    private ObjectNode renamed(ObjectNode definition) {
        ObjectNode copy = definition.deepCopy();
        List<JsonNode> destinations = items(copy.path("destinations")).toList();
        ArrayNode kept = copy.putArray("destinations");
        for (JsonNode destination : destinations) {
            String name = destination.path("name").asText();
            if (newNames.containsKey(name) || !newNames.containsValue(name)) {
                kept.add(((ObjectNode) destination).put("name", newNames.getOrDefault(name, name)));
            }
        }
        return copy;
    }

    /** A name that the bridge still has is taken as it is written. */
    private void redirect(JsonNode owner, String key, Lineage lineage) {
        String name = owner.path(key).asText();
        if (owner instanceof ObjectNode mapping && owner.hasNonNull(key) && !after.contains(name)) {
            Optional.ofNullable(newNames.get(name))
                    .or(() -> lineage.nameNow(name))
                    .filter(after::contains)
                    .ifPresent(now -> mapping.put(key, now));
        }
    }

    private static String choices(Set<String> names) {
        return names.isEmpty()
                ? ", which has none"
                : ": " + names.stream().limit(20).collect(Collectors.joining(", "));
    }

    private static Set<String> names(JsonNode definition) {
        return items(definition.path("destinations"))
                .map(destination -> destination.path("name").asText())
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    /** A list may be written as its only item. */
    private static Stream<JsonNode> items(JsonNode list) {
        return list.isArray()
                ? list.valueStream()
                : Stream.of(list).filter(one -> !one.isMissingNode() && !one.isNull());
    }
}
