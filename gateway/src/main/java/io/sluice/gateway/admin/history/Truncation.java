package io.sluice.gateway.admin.history;

import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.ingest.Rehearsal;
import io.sluice.gateway.store.EventHistory;
import io.sluice.gateway.store.NewEvent;

/** Tells whether a stored body is less than what the sender sent. */
final class Truncation {
    static final String HEADER = "Sluice-Body-Truncated";

    private Truncation() {}

    static boolean isPossible(EventHistory.Entry entry) {
        return entry.status().equals(EventStatus.REJECTED.label())
                || entry.status().equals(EventStatus.HANDSHAKE.label());
    }

    static boolean of(EventHistory.Entry entry, byte[] kept) {
        if (!isPossible(entry)) {
            return false;
        }
        if (entry.size() == 0) {
            // A chunked upload declares no size, and may have ended before its first byte.
            return !Rehearsal.keptWhole(entry, kept);
        }
        // A smaller body is kept whole or not at all, though masking a key in it may make it shorter.
        return kept.length == 0 || entry.size() > NewEvent.KEPT_OF_A_REFUSAL;
    }
}
