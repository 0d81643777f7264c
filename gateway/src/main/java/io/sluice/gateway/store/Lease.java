package io.sluice.gateway.store;

/** A node's right to the deliveries that it holds in memory. Threads may share it. */
public final class Lease {
    private final long id;
    private volatile long validUntilNanos;

    Lease(long id, long validUntilNanos) {
        this.id = id;
        this.validUntilNanos = validUntilNanos;
    }

    /** Once this is false another node may have the deliveries, and this one must not start them. */
    public boolean valid() {
        return validUntilNanos - System.nanoTime() > 0;
    }

    long id() {
        return id;
    }

    void extendTo(long nanos) {
        validUntilNanos = nanos;
    }
}
