package io.sluice.gateway.ingest;

import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.store.NewEvent;
import io.sluice.verifiers.Response;
import io.vertx.core.Future;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** How a request ends, or what it has become on its way there. */
sealed interface Outcome {

    /** Not decided until some I/O has been done. Call {@code rest} on the request's event loop. */
    record Waiting(Supplier<Future<Outcome>> rest) implements Outcome {}

    /** A handshake. */
    record Answered(Response response, @Nullable String reason) implements Outcome {}

    /**
     * Authenticated and routed, and ready for the group commit.
     *
     * @param reply null for the usual acknowledgement
     */
    record Submission(
            Bridge bridge, List<Routed> events, @Nullable Response reply) implements Outcome {
        long bytes() {
            return events.stream().mapToLong(routed -> routed.event().size()).sum();
        }
    }

    /** Committed. */
    record Stored(List<Receipt> receipts, @Nullable Response reply) implements Outcome {}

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
