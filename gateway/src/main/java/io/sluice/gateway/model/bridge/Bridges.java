package io.sluice.gateway.model.bridge;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Every bridge, indexed so that finding one costs the same however many there are. */
public final class Bridges {
    private static final Pattern ADDRESS = Pattern.compile("(?:/t/([^/]+))?/in/([^/]+)");

    private final List<Bridge> all;
    private final Map<BridgeKey, Bridge> byKey = new HashMap<>();
    private final Map<String, Bridge> byAlias = new HashMap<>();
    private final Map<DestinationKey, Destination> destinations = new HashMap<>();
    private final Map<BridgeKey, Standing> standings;

    private final int longestAlias;
    private final boolean severalTenants;

    /** @param path what follows the bridge's own path; "/" when nothing does */
    public record Match(Bridge bridge, String path) {}

    /**
     * @param createdAt tells a stored bridge from an earlier one of its name; null for one of the file
     * @param error why it cannot run on this node
     */
    public record Standing(
            @Nullable Instant createdAt, @Nullable String error, Lineage lineage) {
        private static final Standing USUAL = new Standing(null, null, Lineage.NONE);
    }

    /** @param bridges of two that share an alias, the first has it */
    public Bridges(List<Bridge> bridges, Map<BridgeKey, Standing> standings) {
        all = List.copyOf(bridges);
        this.standings = Map.copyOf(standings);

        for (Bridge bridge : all) {
            byKey.put(bridge.key(), bridge);
            bridge.source().aliases().forEach(alias -> byAlias.putIfAbsent(alias, bridge));
            bridge.destinations().forEach(destination -> destinations.put(destination.key(), destination));
        }
        severalTenants = all.stream()
                .anyMatch(
                        bridge -> !bridge.key().tenant().equals(all.get(0).key().tenant()));
        longestAlias = byAlias.keySet().stream().mapToInt(String::length).max().orElse(0);
    }

    public List<Bridge> all() {
        return all;
    }

    public boolean hasSeveralTenants() {
        return severalTenants;
    }

    public Standing standing(BridgeKey key) {
        return standings.getOrDefault(key, Standing.USUAL);
    }

    public @Nullable Bridge find(BridgeKey key) {
        return byKey.get(key);
    }

    public @Nullable Destination find(DestinationKey key) {
        return destinations.get(key);
    }

    /** The destination that had this key in that turn, whatever it is called now. See {@link Lineage#nameNow(String, int, Instant)}. */
    public @Nullable Destination successor(DestinationKey key, int turn, Instant then) {
        Standing standing = standing(key.bridge());
        // The turns of a deleted bridge mean nothing to the next one of its name.
        boolean ofAnEarlierBridge = standing.createdAt() == null
                ? standing.lineage().equals(Lineage.NONE)
                : then.isBefore(standing.createdAt());
        return standing.lineage()
                .nameNow(key.name(), ofAnEarlierBridge ? 0 : turn, then)
                .map(name -> find(new DestinationKey(key.bridge(), name)))
                .orElse(null);
    }

    /** Of the bridges that have one. */
    public Map<BridgeKey, Lineage> lineages() {
        return standings.entrySet().stream()
                .filter(standing -> !standing.getValue().lineage().equals(Lineage.NONE))
                .collect(Collectors.toMap(
                        Map.Entry::getKey, standing -> standing.getValue().lineage()));
    }

    /** As {@link #deadLetterOf(DestinationKey)}, for an attempt that may have begun before a rename. */
    public @Nullable Destination deadLetterOf(DestinationKey key, int turn) {
        Destination destination = successor(key, turn, Instant.MAX);
        return destination == null ? null : deadLetterOf(destination.key());
    }

    /** Where a destination's failed deliveries go; null if nowhere. */
    public @Nullable Destination deadLetterOf(DestinationKey key) {
        Destination destination = find(key);
        String name = destination == null ? null : destination.flow().deadLetter();
        return name == null ? null : find(new DestinationKey(key.bridge(), name));
    }

    /** Why deliveries to this destination must wait; null when they need not. */
    public @Nullable String holdOn(DestinationKey key) {
        Bridge bridge = find(key.bridge());
        Destination destination = find(key);
        if (bridge == null || destination == null) {
            return standing(key.bridge()).error() == null
                    ? "the destination is not in the configuration"
                    : "the bridge has an error";
        }
        if (!bridge.active()) {
            return "the bridge is inactive";
        }
        return destination.paused() ? "the destination is paused" : null;
    }

    /** The name in a path, whether or not there is such a bridge. */
    public static @Nullable BridgeKey named(String path) {
        Matcher address = ADDRESS.matcher(path);
        return address.lookingAt() ? key(address) : null;
    }

    private static BridgeKey key(Matcher address) {
        return new BridgeKey(requireNonNullElse(address.group(1), BridgeKey.DEFAULT_TENANT), address.group(2));
    }

    /** The bridge that a request's path names, by its own address or by the longest alias. */
    public @Nullable Match locate(String path) {
        Matcher address = ADDRESS.matcher(path);
        if (address.lookingAt()) {
            Bridge bridge = byKey.get(key(address));
            return bridge == null ? null : match(bridge, path, address.end());
        }
        int end = path.length() <= longestAlias ? path.length() : path.lastIndexOf('/', longestAlias);
        while (end > 0) {
            Bridge bridge = byAlias.get(path.substring(0, end));
            if (bridge != null) {
                return match(bridge, path, end);
            }
            end = path.lastIndexOf('/', end - 1);
        }
        return null;
    }

    private static Match match(Bridge bridge, String path, int end) {
        return new Match(bridge, end == path.length() ? "/" : path.substring(end));
    }
}
