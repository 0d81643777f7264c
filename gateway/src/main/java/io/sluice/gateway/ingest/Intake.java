package io.sluice.gateway.ingest;

import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.Source;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Transactions;
import io.sluice.gateway.store.KeyClaim;
import io.sluice.gateway.store.NewEvent;
import io.sluice.gateway.store.StoredBody;
import io.sluice.router.select.Selector;
import io.sluice.router.view.EventView;
import io.sluice.verifiers.Fact;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.Response;
import io.sluice.verifiers.WebhookRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes the events of a request that has been authenticated. It does no I/O, and threads may share it. */
final class Intake {
    private Intake() {}

    static Outcome examine(Arrival arrival, Transactions transactions) {
        Response reply = reply(arrival);
        Outcome.Routed routed = route(arrival, identify(arrival), transactions, reply == null ? 200 : reply.status());
        return new Outcome.Submission(arrival.bridge(), List.of(routed), reply);
    }

    private static @Nullable Response reply(Arrival arrival) {
        Source source = arrival.bridge().source();
        Preset preset = source.preset();
        return source.response() != null || preset == null || preset.reply() == null
                ? source.response()
                : preset.reply().apply(arrival.request());
    }

    private static Event identify(Arrival arrival) {
        Source source = arrival.bridge().source();
        Preset preset = source.preset();
        Event unnamed = new Event(arrival.id(), arrival.bridge().key(), arrival.withoutCredentials(), null, null);
        EventView view = unnamed.view(arrival.body());
        String type =
                read(source.eventType(), view, preset == null ? Fact.NONE : preset.eventType(), arrival.request());
        String key = source.idempotency() == null
                ? null
                : read(
                        source.idempotency().key(),
                        view,
                        preset == null ? Fact.NONE : preset.idempotencyKey(),
                        arrival.request());
        // An empty key tells no two events apart, and would make all but one of them duplicates.
        return new Event(
                unnamed.id(), unnamed.bridge(), unnamed.message(), type, key == null || key.isEmpty() ? null : key);
    }

    private static @Nullable String read(
            @Nullable Selector selector, EventView view, Fact otherwise, WebhookRequest request) {
        return selector != null ? selector.text(view) : otherwise.of(request);
    }

    private static Outcome.Routed route(Arrival arrival, Event event, Transactions transactions, int responseStatus) {
        List<Destination> destinations = arrival.bridge().destinations().stream()
                .filter(Destination::enabled)
                .toList();
        Source.Idempotency idempotency = arrival.bridge().source().idempotency();
        byte[] bytes = event.message().body();
        String problem = BodyCheck.problem(arrival.body());
        return new Outcome.Routed(
                new NewEvent(
                        event,
                        destinations.isEmpty() ? EventStatus.FILTERED : EventStatus.ACCEPTED,
                        problem == null && destinations.isEmpty() ? "the bridge has no enabled destination" : problem,
                        arrival.clientAddress(),
                        bytes.length,
                        StoredBody.of(bytes),
                        responseStatus,
                        idempotency == null || event.idempotencyKey() == null
                                ? null
                                : KeyClaim.of(event.bridge(), event.idempotencyKey(), idempotency.window()),
                        transactions),
                destinations);
    }
}
