package io.sluice.gateway.model.bridge;

import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.mask.Mask;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * One source and its destinations.
 *
 * @param retention null leaves it to the gateway
 */
public record Bridge(
        BridgeKey key,
        String description,
        boolean active,
        @Nullable Duration retention,
        Mask mask,
        Source source,
        Routing routing,
        List<Destination> destinations) {

    public Bridge withMask(Mask other) {
        return new Bridge(key, description, active, retention, other, source, routing, destinations);
    }

    /** With its destinations in the turns that this gives their names. */
    public Bridge following(Lineage lineage) {
        List<Destination> named = destinations.stream()
                .map(destination ->
                        destination.with(lineage.current(destination.key().name())))
                .toList();
        return new Bridge(key, description, active, retention, mask, source, routing, named);
    }
}
