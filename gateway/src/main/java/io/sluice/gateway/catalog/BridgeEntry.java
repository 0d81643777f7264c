package io.sluice.gateway.catalog;

import io.sluice.gateway.config.Bridge;
import io.sluice.router.Json;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * A bridge as this node runs it.
 *
 * @param bridge a stand-in when there is an error
 * @param item null for a bridge of the file
 * @param uses the revision of each thing that it names; empty for one that is not stored
 * @param fills how many times each secret and global is filled into it; empty for a bridge of the file
 * @param staleAt when it is compiled again, though nothing has changed
 */
public record BridgeEntry(
        Bridge bridge,
        Definition definition,
        @Nullable String error,
        @Nullable Item item,
        Map<ItemKey, Optional<UUID>> uses,
        Map<ItemKey, Integer> fills,
        Instant staleAt) {
    /** With its quotes. */
    public String etag() {
        return item != null ? item.etag() : "\"" + UUID.nameUUIDFromBytes(Json.bytes(definition.shown())) + "\"";
    }

    /** As it is defined, which a stand-in does not show. */
    public boolean active() {
        return error == null
                ? bridge.active()
                : !definition.actual().path("active").asText().strip().matches("(?i)false|no|off");
    }
}
