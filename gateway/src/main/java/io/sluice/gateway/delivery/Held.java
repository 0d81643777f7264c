package io.sluice.gateway.delivery;

import io.sluice.gateway.store.Delivery;

/** A delivery, and the memory that it has been given. */
public record Held(Delivery delivery, MemoryShares.Reservation reservation) {}
