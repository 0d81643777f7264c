package io.sluice.gateway.catalog;

import io.sluice.gateway.event.Labelled;

/** What a tenant can store. */
public enum ItemKind implements Labelled {
    BRIDGE,
    TRANSFORMATION,
    SECRET,
    GLOBAL,
    ALERT
}
