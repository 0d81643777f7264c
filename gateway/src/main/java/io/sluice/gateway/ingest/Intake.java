package io.sluice.gateway.ingest;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.Source;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.event.Transactions;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.store.KeyClaim;
import io.sluice.gateway.store.NewEvent;
import io.sluice.gateway.store.OrderKey;
import io.sluice.gateway.store.StoredBody;
import io.sluice.gateway.support.HeavyWork;
import io.sluice.router.Json;
import io.sluice.router.view.Body;
import io.sluice.router.view.EventView;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.Response;
import io.sluice.verifiers.WebhookRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Makes the events of one request that has been authenticated. It does no I/O. One thread at a time may use it. */
final class Intake {
    /** Each item repeats the request's headers. With those, a batch may come to this much more than max_body. */
    private static final long BATCH_GROWTH_BYTES = 32L * 1024 * 1024;

    /** Items times the size of the body: a bound on the work, since each may repeat much of the body. */
    private static final long LIGHT_BATCH_BYTES = 512 * 1024;

    private static final int LIGHT_BATCH_ITEMS = 64;

    private final Arrival arrival;
    private final Source source;
    private final Message message;
    private final Transactions transactions;
    private final @Nullable Response reply;

    private Intake(Arrival arrival, Transactions transactions) {
        this.arrival = arrival;
        this.transactions = transactions;
        source = arrival.bridge().source();
        message = arrival.withoutCredentials();
        Preset preset = source.preset();
        reply = source.response() != null || preset == null || preset.reply() == null
                ? source.response()
                : preset.reply().apply(arrival.request());
    }

    static Outcome examine(Arrival arrival, Transactions transactions, HeavyWork heavyWork) {
        Intake intake = new Intake(arrival, transactions);
        Contents contents = Formats.open(arrival, intake.message);
        if (contents instanceof Contents.Single single) {
            return intake.submitOne(single);
        }
        if (contents instanceof Contents.Batch batch) {
            return intake.schedule(batch, heavyWork);
        }
        return new Outcome.Refused(new Problem(400, ((Contents.Unreadable) contents).why()));
    }

    private Outcome submitOne(Contents.Single single) {
        Labels labels = identify(arrival.id(), single.body(), arrival.request());
        Event event = event(arrival.id(), single.message(), labels);
        String problem = single.reason() != null ? single.reason() : BodyCheck.problem(single.body());
        return new Outcome.Submission(arrival.bridge(), List.of(route(event, single.body(), problem)), reply);
    }

    /** A small body can hold thousands of items, so their number too decides whether an event loop may do the work. */
    private Outcome schedule(Contents.Batch batch, HeavyWork heavyWork) {
        long count = batch.items().size();
        if (count == 0) {
            return new Outcome.Stored(List.of(), true, reply);
        }
        if (count > Contents.MAX_ITEMS) {
            return tooLarge("A request may hold at most " + Contents.MAX_ITEMS + " items.");
        }
        boolean light = count <= LIGHT_BATCH_ITEMS && count * message.body().length <= LIGHT_BATCH_BYTES;
        boolean onWorker = arrival.message().heavy();
        return light || onWorker
                ? submitAll(batch)
                : new Outcome.Waiting(() -> heavyWork.run(true, () -> submitAll(batch)));
    }

    private Outcome submitAll(Contents.Batch batch) {
        Message shared = source.forNewBody(message, batch.contentType());
        long repeated = shared.sizeWithoutBody()
                + transactions.ids().stream().mapToLong(String::length).sum();
        long limit = arrival.config().server().maxBody() + BATCH_GROWTH_BYTES;
        Labels ofRequest = identifyItem(arrival.id(), Body.parsed(new byte[0], MissingNode.getInstance()));
        List<Outcome.Routed> events = new ArrayList<>(batch.items().size());
        long bytes = 0;
        for (JsonNode item : batch.items()) {
            JsonNode whole = batch.complete().apply(item);
            Body body = Body.parsed(Json.bytes(whole), whole);
            bytes += repeated + body.wire().length;
            if (bytes > limit) {
                return tooLarge("The items, each with the request's headers, come to more than " + limit
                        + " bytes. Send fewer at a time.");
            }
            UUID id = Ids.newEvent();
            Event event = event(
                    id, shared.withBody(body.wire()), identifyItem(id, body).forItem(events.size(), ofRequest));
            events.add(route(event, body, null));
        }
        return Outcome.Submission.batch(arrival.bridge(), events, bytes, reply);
    }

    private Labels identifyItem(UUID id, Body item) {
        return identify(
                id,
                item,
                arrival.request().toBuilder()
                        .body(item.wire())
                        .parsedBody(item::tree)
                        .build());
    }

    private Labels identify(UUID id, Body body, WebhookRequest request) {
        return Labels.read(source, new Event(id, arrival.bridge().key(), message, null, null).view(body), request);
    }

    private Event event(UUID id, Message stored, Labels labels) {
        return new Event(id, arrival.bridge().key(), stored, labels.type(), labels.key());
    }

    private Outcome.Routed route(Event event, Body body, @Nullable String problem) {
        EventView view = event.view(body);
        List<Outcome.Route> destinations = arrival.bridge().destinations().stream()
                .filter(Destination::enabled)
                .map(destination -> new Outcome.Route(destination, orderKey(destination, view)))
                .toList();
        Source.Idempotency idempotency = source.idempotency();
        byte[] bytes = event.message().body();
        return new Outcome.Routed(
                new NewEvent(
                        event,
                        destinations.isEmpty() ? EventStatus.FILTERED : EventStatus.ACCEPTED,
                        problem == null && destinations.isEmpty() ? "the bridge has no enabled destination" : problem,
                        arrival.clientAddress(),
                        bytes.length,
                        StoredBody.of(bytes),
                        reply == null ? 200 : reply.status(),
                        idempotency == null || event.idempotencyKey() == null
                                ? null
                                : KeyClaim.of(event.bridge(), event.idempotencyKey(), idempotency.window()),
                        transactions),
                destinations);
    }

    private static @Nullable UUID orderKey(Destination destination, EventView view) {
        String value =
                destination.orderBy() == null ? null : destination.orderBy().text(view);
        return value == null ? null : OrderKey.of(destination.key(), value);
    }

    private static Outcome tooLarge(String detail) {
        return new Outcome.Refused(new Problem(413, detail));
    }
}
