package io.sluice.gateway.delivery;

import io.sluice.gateway.event.Event;
import java.util.UUID;

/**
 * An event on its way to one destination.
 *
 * @param attempt from 1
 */
record Parcel(Event event, UUID deliveryId, int attempt) {}
