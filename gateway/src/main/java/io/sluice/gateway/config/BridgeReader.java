package io.sluice.gateway.config;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.event.BridgeKey;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads bridges, and sees that no two share a name or an alias. */
final class BridgeReader {
    private static final int MAX_DESTINATIONS = 1000;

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
        return new Bridges(root.list("bridges", setting -> setting.section(reader::read)));
    }

    @Nullable
    Bridge read(Section bridge) {
        bridge.unsupported("title");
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
