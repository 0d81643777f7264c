package io.sluice.gateway.ingest;

import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.store.NewEvent;
import io.sluice.gateway.store.WorkSize;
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
     * @param bytes roughly the memory that its events and their deliveries take, beside the request itself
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

        private static final long BYTES_FOR_EACH_DELIVERY = 64;

        Submission(Bridge bridge, List<Routed> events, @Nullable Response reply) {
            this(bridge, events, overhead(events), false, reply);
        }

        static Submission batch(Bridge bridge, List<Routed> events, long contentBytes, @Nullable Response reply) {
            return new Submission(bridge, events, contentBytes + overhead(events), true, reply);
        }

        private static long overhead(List<Routed> events) {
            long bytes = 0;
            for (Routed routed : events) {
                NewEvent event = routed.event();
                bytes += BYTES_FOR_EACH_ITEM
                        + routed.routes().size() * BYTES_FOR_EACH_DELIVERY
                        + (event.stops() == null ? 0 : event.stops().length());
            }
            return bytes;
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

    record Routed(NewEvent event, List<Decision.Route> routes, boolean ruleFailed) {
        Routed(NewEvent event, List<Decision.Route> routes) {
            this(event, routes, false);
        }

        /** See {@link WorkSize}. */
        long work() {
            return WorkSize.of(1L + routes.size(), event.storedBytes());
        }
    }

    /** @param id for a duplicate, the first event's */
    record Receipt(UUID id, EventStatus status, @Nullable String type) {}
}
