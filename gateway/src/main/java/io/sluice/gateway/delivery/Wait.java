package io.sluice.gateway.delivery;

/** What keeps a lane from sending its next delivery. */
public enum Wait {
    CONCURRENCY,
    RATE_LIMIT,
    MEMORY,
    TRANSFORMATION
}
