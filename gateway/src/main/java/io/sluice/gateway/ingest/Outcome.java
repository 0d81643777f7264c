package io.sluice.gateway.ingest;

import io.sluice.gateway.config.Bridge;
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
     * @param bytes roughly what its events take up, in memory and in a statement
     * @param batch whether the sender is answered with a list, as it is even for a list of one
     * @param reply null for the usual acknowledgement
     */
    record Submission(
            Bridge bridge,
            List<Routed> events,
            long bytes,
            boolean batch,
            @Nullable Response reply) implements Outcome {
        /** The objects and columns of an event, however small its body. */
        private static final long BYTES_FOR_EACH_ITEM = 1024;

        Submission(Bridge bridge, List<Routed> events, @Nullable Response reply) {
            this(bridge, events, events.get(0).event().size(), false, reply);
        }

        static Submission batch(Bridge bridge, List<Routed> events, long contentBytes, @Nullable Response reply) {
            return new Submission(bridge, events, contentBytes + events.size() * BYTES_FOR_EACH_ITEM, true, reply);
        }
    }

    /** Committed. */
    record Stored(
            List<Receipt> receipts, boolean batch, @Nullable Response reply) implements Outcome {}

    /** @param reason for the operator; the sender sees the problem alone */
    record Refused(Problem problem, String reason) implements Outcome {
        Refused(Problem problem) {
            this(problem, problem.detail());
        }
    }

    record Routed(NewEvent event, List<Decision.Route> routes) {}

    /** @param id for a duplicate, the first event's */
    record Receipt(UUID id, EventStatus status, @Nullable String type) {}
}
