package io.sluice.gateway.ingest;

import io.sluice.gateway.event.BridgeKey;
import java.util.HashMap;
import java.util.Map;

/** Bounds the bytes of all the requests that are being read or committed. Verticles share it. */
public final class BodyBudget {
    private static final int SMALL_BODY = 256 * 1024;

    private final long capacity;
    private final Map<BridgeKey, Long> byBridge = new HashMap<>();
    private long used;

    public BodyBudget(long capacity) {
        this.capacity = capacity;
    }

    /**
     * The last quarter is kept for small bodies, on bridges that hold little, so that no flood shuts others out.
     *
     * @param held what this request holds already
     */
    synchronized boolean tryTake(BridgeKey bridge, long held, int bytes) {
        boolean modest = held + bytes <= SMALL_BODY && byBridge.getOrDefault(bridge, 0L) < capacity / 16;
        // A request that is alone always fits, or a max_body above the budget could never be reached.
        if (used + bytes > (modest ? capacity : capacity * 3 / 4) && used > held) {
            return false;
        }
        used += bytes;
        byBridge.merge(bridge, (long) bytes, Long::sum);
        return true;
    }

    synchronized void release(BridgeKey bridge, long bytes) {
        used -= bytes;
        byBridge.computeIfPresent(bridge, (key, held) -> held == bytes ? null : held - bytes);
    }
}
