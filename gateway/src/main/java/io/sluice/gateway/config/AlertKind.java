package io.sluice.gateway.config;

import io.sluice.gateway.event.Labelled;
import java.util.stream.Stream;

/** What an alert is {@code on}. */
public enum AlertKind implements Labelled {
    BREAKER_OPEN,
    FAILURE_RATE,
    RETRIES_EXHAUSTED,
    AUTH_FAILURES,
    BACKLOG_AGE,
    RELOAD_REFUSED,
    TRAFFIC_SPIKE,
    SOURCE_SILENT,
    METRIC,
    DISK_LOW;

    public boolean watchesDestinations() {
        return this == BREAKER_OPEN || this == FAILURE_RATE || this == RETRIES_EXHAUSTED || this == BACKLOG_AGE;
    }

    public boolean watchesBridges() {
        return !watchesNodes() && this != METRIC;
    }

    /** What such an alert says is for the operator alone, and no tenant. */
    public boolean watchesNodes() {
        return this == RELOAD_REFUSED || this == DISK_LOW;
    }

    public static boolean watchesNodes(String label) {
        return Stream.of(values())
                .anyMatch(kind -> kind.watchesNodes() && kind.label().equalsIgnoreCase(label));
    }
}
