package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Units;

/** The caps are for all nodes together. */
public record AnonymousSettings(boolean enabled, int maxEndpoints, long maxBytes) {
    static AnonymousSettings read(Section anonymous) {
        return new AnonymousSettings(
                anonymous.get("enabled", Readers::flag, false),
                anonymous.get("max_endpoints", Readers.integer(1, 100_000), 1000),
                anonymous.get("max_bytes", AnonymousSettings::maxBytes, 1L << 30));
    }

    private static long maxBytes(Setting setting) {
        long size = Units.size(setting.text());
        if (size < 1024) {
            throw new IllegalArgumentException("must be at least 1KB");
        }
        return size;
    }
}
