package io.sluice.gateway.feature.problems;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.gateway.feature.history.text.Cause;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.platform.support.Labelled;
import java.time.Instant;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One thing that is wrong now, with all that it affects.
 *
 * @param cause tells it from others of its kind in the same place; null if there are no others
 * @param title such as "billing answers 500"
 */
record Trouble(
        Kind kind,
        Place place,
        @Nullable Cause cause,
        String title,
        Extent extent,
        @Nullable Instant nextAttemptAt) {
    /** The most urgent first. */
    enum Kind implements Labelled {
        DATABASE_UNAVAILABLE,
        SPOOL_FULL,
        SPOOLING,
        BRIDGE_ERROR,
        BREAKER_OPEN,
        DELIVERIES_FAILED,
        REQUESTS_REJECTED,
        DELIVERIES_RETRYING,
        DESTINATION_MISSING,
        BACKLOG_SLOW,
        BRIDGE_INACTIVE,
        DESTINATION_PAUSED,
        REQUESTS_NOT_KEPT,
        NODE_SILENT,
        RELOAD_REFUSED
    }

    /** All null for the gateway as a whole. */
    record Place(
            @Nullable String bridge,
            @Nullable String destination,
            @Nullable String node) {
        static final Place GATEWAY = new Place(null, null, null);

        static Place of(BridgeKey bridge) {
            return new Place(bridge.name(), null, null);
        }

        static Place of(DestinationKey destination) {
            return new Place(destination.bridge().name(), destination.name(), null);
        }
    }

    /**
     * @param count of deliveries or requests; null where there is nothing to count
     * @param exact false if there are more than were counted
     * @param lastReply the start of the body that the destination last answered that delivery with
     * @param event the one that met the last error
     */
    record Extent(
            @Nullable Long count,
            boolean exact,
            @Nullable Instant since,
            @Nullable Instant lastAt,
            @Nullable String lastError,
            @Nullable String lastReply,
            @Nullable UUID event) {
        static Extent of(@Nullable Long count, @Nullable Instant since, @Nullable String lastError) {
            return new Extent(count, true, since, null, lastError, null, null);
        }
    }

    Trouble(Kind kind, Place place, String title, Extent extent) {
        this(kind, place, null, title, extent, null);
    }

    /** The same for as long as it lasts. A cause may quote a sender, so it is hashed. */
    String id() {
        return id(causeKey());
    }

    /** For a caller who may not know the cause, and could check a guess against its hash. */
    String idWithoutCause() {
        return cause == null ? id() : id(title + "/" + extent.since());
    }

    /** A mixture stays the same problem, whichever causes it excludes. */
    String causeKey() {
        return cause == null ? "" : cause.excluding() ? "*" : cause.text();
    }

    private String id(String ownPart) {
        return UUID.nameUUIDFromBytes((kind + "/" + place + "/" + ownPart).getBytes(UTF_8))
                .toString();
    }
}
