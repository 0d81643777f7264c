package io.sluice.gateway.api;

import java.util.HashMap;
import java.util.Map;

/** Bounds the bytes of the bodies of all calls that have not been answered. For one verticle. */
final class BodyAllowance {
    private static final long FOR_ALL = 16 * 1024 * 1024;
    private static final long FOR_A_TENANT = FOR_ALL / 2;
    private static final long SMALL_BODY = 16 * 1024;
    /** Only small bodies may use it, so that large ones cannot stop a key from being made or a bridge from being mended. */
    private static final long RESERVE = 2 * 1024 * 1024;

    private final Map<String, Long> byTenant = new HashMap<>();
    private long used;

    /** @param held what this call holds already */
    boolean tryTake(String tenant, long held, int bytes) {
        long reserve = held + bytes <= SMALL_BODY ? RESERVE : 0;
        if (used + bytes > FOR_ALL + reserve
                || byTenant.getOrDefault(tenant, 0L) + bytes > FOR_A_TENANT + reserve / 2) {
            return false;
        }
        used += bytes;
        byTenant.merge(tenant, (long) bytes, Long::sum);
        return true;
    }

    void release(String tenant, long bytes) {
        used -= bytes;
        byTenant.computeIfPresent(tenant, (key, held) -> held == bytes ? null : held - bytes);
    }
}
