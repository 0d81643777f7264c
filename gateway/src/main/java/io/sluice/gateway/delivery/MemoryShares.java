package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.RateLimit;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.store.Delivery;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * How much each destination may hold in memory; the rest of its deliveries wait in PostgreSQL. New events and the
 * backlog have a share each, so that neither starves the other. Verticles share it.
 */
public final class MemoryShares {
    private static final int DELIVERIES_FOR_EACH_SLOT = 64;
    private static final int MOST_DELIVERIES = 4096;
    /** About what a delivery holds beside its body. */
    private static final int OVERHEAD_BYTES = 2048;

    private final long capacity;
    private final Map<DestinationKey, Share> fresh = new HashMap<>();
    private final Map<DestinationKey, Share> claimed = new HashMap<>();
    private final Set<DestinationKey> closed = new HashSet<>();
    private long used;

    private static final class Share {
        int deliveries;
        long bytes;
    }

    /** Room for one delivery, until its outcome has been recorded. */
    public final class Reservation {
        private final Map<DestinationKey, Share> shares;
        private final DestinationKey destination;
        private final long bytes;

        private Reservation(Map<DestinationKey, Share> shares, DestinationKey destination, long bytes) {
            this.shares = shares;
            this.destination = destination;
            this.bytes = bytes;
        }

        public void release() {
            change(shares, destination, -1, -bytes);
        }
    }

    /** How much of a backlog may be claimed now. */
    record Room(int deliveries, long bytes) {}

    public MemoryShares(long capacity) {
        this.capacity = capacity;
    }

    /** Null when the delivery must wait in PostgreSQL. */
    public synchronized @Nullable Reservation reserveFresh(Destination destination, int size) {
        Room room = room(fresh, destination);
        return room.deliveries() > 0 && room.bytes() >= size && !closed.contains(destination.key())
                ? reserve(fresh, destination.key(), size)
                : null;
    }

    synchronized Room roomToClaim(Destination destination) {
        Room room = room(claimed, destination);
        return new Room((int) Math.min(room.deliveries(), room.bytes() / OVERHEAD_BYTES), room.bytes());
    }

    synchronized Reservation reserveClaimed(Delivery delivery) {
        return reserve(claimed, delivery.destination(), delivery.size());
    }

    /** While closed, a destination's new deliveries are left in PostgreSQL. */
    synchronized void setClosed(DestinationKey destination, boolean wanted) {
        if (wanted) {
            closed.add(destination);
        } else {
            closed.remove(destination);
        }
    }

    private Room room(Map<DestinationKey, Share> shares, Destination destination) {
        Share share = shares.getOrDefault(destination.key(), new Share());
        int most = mostDeliveries(destination);
        // Queues may fill only half the memory. The rest is for destinations that keep up, whatever the others do.
        long free = capacity / 2 - used;
        if (free < capacity / 16 && share.deliveries < destination.concurrency()) {
            most = Math.min(most, destination.concurrency());
            free = Math.min(capacity - used, capacity / 64 - share.bytes);
        }
        return new Room(Math.max(0, most - share.deliveries), Math.max(0, Math.min(free, capacity / 4 - share.bytes)));
    }

    private static int mostDeliveries(Destination destination) {
        int most = Math.min(MOST_DELIVERIES, destination.concurrency() * DELIVERIES_FOR_EACH_SLOT);
        RateLimit limit = destination.rateLimit();
        if (limit != null) {
            for (RateLimit.Rate rate : limit.rates()) {
                most = (int) Math.min(most, destination.concurrency() + rate.perMillisecond() * 1000);
            }
        }
        return most;
    }

    private Reservation reserve(Map<DestinationKey, Share> shares, DestinationKey destination, int size) {
        long bytes = (long) size + OVERHEAD_BYTES;
        change(shares, destination, 1, bytes);
        return new Reservation(shares, destination, bytes);
    }

    private synchronized void change(
            Map<DestinationKey, Share> shares, DestinationKey destination, int deliveries, long bytes) {
        Share share = shares.computeIfAbsent(destination, key -> new Share());
        share.deliveries += deliveries;
        share.bytes += bytes;
        used += bytes;
        if (share.deliveries == 0) {
            shares.remove(destination);
        }
    }
}
