package io.sluice.gateway.config;

import io.sluice.gateway.event.Labelled;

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
    METRIC;

    public boolean watchesDestinations() {
        return this == BREAKER_OPEN || this == FAILURE_RATE || this == RETRIES_EXHAUSTED || this == BACKLOG_AGE;
    }

    public boolean watchesBridges() {
        return this != RELOAD_REFUSED && this != METRIC;
    }
}
