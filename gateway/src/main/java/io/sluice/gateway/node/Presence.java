package io.sluice.gateway.node;

import io.sluice.gateway.store.Lease;
import io.sluice.gateway.store.LeaseStore;
import java.util.concurrent.atomic.AtomicReference;
import org.jspecify.annotations.Nullable;

/** This node's standing with the database. Verticles share it. */
public final class Presence {
    private final AtomicReference<@Nullable Lease> lease = new AtomicReference<>();
    private volatile @Nullable String incarnation;

    /** The lease to take deliveries under; null while there is none, and they must be left in the database. */
    public @Nullable Lease lease() {
        Lease held = lease.get();
        return held != null && held.valid() ? held : null;
    }

    /** Names this run of the database; null while it cannot be written to. */
    public @Nullable String incarnation() {
        return incarnation;
    }

    public boolean databaseWritable() {
        return incarnation != null;
    }

    /**
     * Stops renewing a lease after a statement of unknown outcome. That may have leased rows which this node will never
     * hear of, and letting the lease run out is what frees them.
     */
    public void abandon(@Nullable Lease doubtful) {
        lease.compareAndSet(doubtful, null);
    }

    void renewed(@Nullable Lease before, LeaseStore.Renewal renewal) {
        // If it was abandoned while the renewal was on its way, it stays so.
        lease.compareAndSet(before, renewal.lease());
        incarnation = renewal.incarnation();
    }

    @Nullable
    Lease lastLease() {
        return lease.get();
    }

    /** Until the next heartbeat that succeeds. */
    public void lostDatabase(Throwable cause) {
        incarnation = null;
    }
}
