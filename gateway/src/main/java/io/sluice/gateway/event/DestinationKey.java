package io.sluice.gateway.event;

/** A destination's name within its bridge. Pending deliveries hang on it, so it outlives a reload. */
public record DestinationKey(BridgeKey bridge, String name) {
    @Override
    public String toString() {
        return bridge + "/" + name;
    }
}
