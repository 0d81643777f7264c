package io.sluice.gateway.config;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.tree.Ledger;
import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.event.BridgeKey;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Reads bridges, and sees that no two share a name or an alias. */
final class BridgeReader {
    private static final int MAX_DESTINATIONS = 1000;

    private static final Bridges.Standing UNRESOLVED =
            new Bridges.Standing(null, "its secrets and globals have not been read");

    private final Set<BridgeKey> names = new HashSet<>();
    private final Plugins plugins;
    private final SourceReader sources;
    private final Transformations transformations;

    BridgeReader(Plugins plugins, Transformations transformations) {
        this.transformations = transformations;
        this.plugins = plugins;
        sources = new SourceReader(plugins);
    }

    static Bridges readAll(Section root, Plugins plugins, Transformations transformations) {
        BridgeReader reader = new BridgeReader(plugins, transformations);
        List<FileBridge> written = root.list("bridges", setting -> {
            Ledger ledger = new Ledger(null);
            Bridge bridge = setting.asBridge(ledger).section(reader::read);
            return bridge == null ? null : new FileBridge(bridge, setting, ledger);
        });
        return new Bridges(
                written.stream().map(FileBridge::bridge).toList(),
                written.stream()
                        .filter(bridge -> bridge.ledger().incomplete())
                        .collect(Collectors.toMap(
                                bridge -> bridge.bridge().key(), bridge -> UNRESOLVED, (first, same) -> first)),
                written);
    }

    @Nullable
    Bridge read(Section bridge) {
        bridge.optional("title", Setting::text);
        Routing routing = Routing.read(bridge);
        String name = bridge.required("name", Readers::name);
        BridgeKey key = new BridgeKey(
                bridge.get("tenant", Readers::name, BridgeKey.DEFAULT_TENANT), requireNonNullElse(name, ""));
        if (name != null && !names.add(key)) {
            bridge.report("name", "another bridge is already named \"" + name + "\"");
        }
        Source source = bridge.required("source", setting -> setting.section(sources::read));
        DestinationReader destinationReader = new DestinationReader(key, plugins, transformations);
        List<Destination> destinations =
                bridge.list("destinations", setting -> setting.section(destinationReader::read));
        if (destinations.size() > MAX_DESTINATIONS) {
            bridge.report("destinations", "a bridge can have at most " + MAX_DESTINATIONS);
        }
        String description = bridge.get("description", Setting::text, "");
        boolean active = bridge.get("active", Readers::flag, true);
        return source == null ? null : new Bridge(key, description, active, source, routing, destinations);
    }
}
