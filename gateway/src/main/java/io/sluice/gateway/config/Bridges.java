package io.sluice.gateway.config;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.DestinationKey;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Every bridge, indexed so that finding one costs the same however many there are. */
public final class Bridges {
    private static final Pattern ADDRESS = Pattern.compile("(?:/t/([^/]+))?/in/([^/]+)");

    private final List<Bridge> all;
    private final Map<BridgeKey, Bridge> byKey = new HashMap<>();
    private final Map<String, Bridge> byAlias = new HashMap<>();
    private final Map<DestinationKey, Destination> destinations = new HashMap<>();
    private final int longestAlias;

    /** @param path what follows the bridge's own path; "/" when nothing does */
    public record Match(Bridge bridge, String path) {}

    Bridges(List<Bridge> bridges) {
        all = List.copyOf(bridges);
        for (Bridge bridge : all) {
            byKey.put(bridge.key(), bridge);
            bridge.source().aliases().forEach(alias -> byAlias.put(alias, bridge));
            bridge.destinations().forEach(destination -> destinations.put(destination.key(), destination));
        }
        longestAlias = byAlias.keySet().stream().mapToInt(String::length).max().orElse(0);
    }

    public List<Bridge> all() {
        return all;
    }

    public @Nullable Bridge find(BridgeKey key) {
        return byKey.get(key);
    }

    public @Nullable Destination find(DestinationKey key) {
        return destinations.get(key);
    }

    /** Why deliveries to this destination must wait; null when they need not. */
    public @Nullable String holdOn(DestinationKey key) {
        Bridge bridge = find(key.bridge());
        Destination destination = find(key);
        if (bridge == null || destination == null) {
            return "the destination is not in the configuration";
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
