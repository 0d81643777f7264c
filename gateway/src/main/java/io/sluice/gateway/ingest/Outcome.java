package io.sluice.gateway.ingest;

import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.store.NewEvent;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** How a request ends, or what it has become on its way there. */
sealed interface Outcome {

    /** Authenticated and routed, and ready for the group commit. */
    record Submission(Bridge bridge, List<Routed> events) implements Outcome {
        long bytes() {
            return events.stream().mapToLong(routed -> routed.event().size()).sum();
        }
    }

    /** Committed. */
    record Stored(List<Receipt> receipts) implements Outcome {}

    /** @param reason for the operator; the sender sees the problem alone */
    record Refused(Problem problem, String reason) implements Outcome {
        Refused(Problem problem) {
            this(problem, problem.detail());
        }
    }

    record Routed(NewEvent event, List<Destination> destinations) {}

    /** @param id for a duplicate, the first event's */
    record Receipt(UUID id, EventStatus status, @Nullable String type) {}
}
