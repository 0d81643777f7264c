package io.sluice.gateway.ingest;

import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.Source;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.store.KeyClaim;
import io.sluice.gateway.store.NewEvent;
import io.sluice.gateway.store.StoredBody;
import io.sluice.router.view.Body;
import io.sluice.router.view.EventView;
import io.sluice.verifiers.Verdict;
import java.time.Clock;
import java.util.List;

/** Everything that is decided about a request without any I/O. Threads may share it. */
final class Intake {
    private final Clock clock;

    Intake(Clock clock) {
        this.clock = clock;
    }

    Outcome examine(Arrival arrival) {
        Body body = arrival.message().readableBody(arrival.config().server().maxBody());
        Verdict verdict = arrival.bridge().source().verifier().verify(arrival.forVerifier(body), clock);
        if (!verdict.genuine()) {
            return Refusals.of(verdict);
        }
        return new Outcome.Submission(arrival.bridge(), List.of(route(arrival, identify(arrival, body), body)));
    }

    private static Event identify(Arrival arrival, Body body) {
        Source source = arrival.bridge().source();
        Event unnamed = new Event(arrival.id(), arrival.bridge().key(), arrival.withoutCredentials(), null, null);
        EventView view = unnamed.view(body);
        String type = source.eventType() == null ? null : source.eventType().text(view);
        String key =
                source.idempotency() == null ? null : source.idempotency().key().text(view);
        // An empty key tells no two events apart, and would make all but one of them duplicates.
        return new Event(
                unnamed.id(), unnamed.bridge(), unnamed.message(), type, key == null || key.isEmpty() ? null : key);
    }

    private static Outcome.Routed route(Arrival arrival, Event event, Body body) {
        List<Destination> destinations = arrival.bridge().destinations().stream()
                .filter(Destination::enabled)
                .toList();
        Source.Idempotency idempotency = arrival.bridge().source().idempotency();
        byte[] bytes = event.message().body();
        String problem = BodyCheck.problem(body);
        return new Outcome.Routed(
                new NewEvent(
                        event,
                        destinations.isEmpty() ? EventStatus.FILTERED : EventStatus.ACCEPTED,
                        problem == null && destinations.isEmpty() ? "the bridge has no enabled destination" : problem,
                        arrival.clientAddress(),
                        bytes.length,
                        StoredBody.of(bytes),
                        200,
                        idempotency == null || event.idempotencyKey() == null
                                ? null
                                : KeyClaim.of(event.bridge(), event.idempotencyKey(), idempotency.window())),
                destinations);
    }
}
