package io.sluice.gateway.store.live;

import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.DestinationKey;
import io.vertx.sqlclient.Row;

/** What a running total is of: a source, a destination, or all of either in a tenant. */
public record Subject(String tenant, String bridge, String destination) {
    static final String WHOLE_TENANT = "";
    private static final String SOURCE = "";
    private static final String ALL_DESTINATIONS = "*";

    public static Subject of(BridgeKey source) {
        return new Subject(source.tenant(), source.name(), SOURCE);
    }

    public static Subject of(DestinationKey destination) {
        return new Subject(destination.bridge().tenant(), destination.bridge().name(), destination.name());
    }

    static Subject read(Row row) {
        return new Subject(row.getString("tenant"), row.getString("bridge"), row.getString("destination"));
    }

    public boolean isSource() {
        return destination.equals(SOURCE);
    }

    public Subject inWholeTenant() {
        return new Subject(tenant, WHOLE_TENANT, isSource() ? SOURCE : ALL_DESTINATIONS);
    }
}
