package io.sluice.gateway.store;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.event.Ids;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Commits events, their idempotency keys and their deliveries in one transaction. For one verticle. */
public final class EventWriter {
    /** Keys are taken in order, or two batches could each hold one that the other waits for. */
    private static final String WRITE = """
            WITH winners AS (
              INSERT INTO idempotency_keys AS k (key, event_id, expires_at)
              SELECT key, event_id, now() + window_ms * interval '1 ms'
              FROM unnest($1::uuid[], $2::uuid[], $3::bigint[]) bid(key, event_id, window_ms)
              ORDER BY key
              ON CONFLICT (key) DO UPDATE SET
                event_id = CASE WHEN k.expires_at > now() THEN k.event_id ELSE excluded.event_id END,
                expires_at = CASE WHEN k.expires_at > now() THEN k.expires_at ELSE excluded.expires_at END
              RETURNING key, event_id
            ), stored AS (
              INSERT INTO events (id, duplicate_of, status, size, duration_ms, response_status, body_codec, tenant, bridge,
                reason, event_type, idempotency_key, client_address, method, path, query, headers, body,
                provider_status, transaction_ids, stops, replay_of, from_batch, original)
              SELECT e.id, coalesce(e.duplicate_of, nullif(w.event_id, e.id)),
                CASE WHEN e.duplicate_of IS NOT NULL OR w.event_id <> e.id THEN 'duplicate' ELSE e.status END,
                size, duration_ms, response_status, body_codec, tenant, bridge,
                reason, event_type, idempotency_key, client_address, method, path, query, headers, body,
                provider_status, transaction_ids::jsonb, stops, replay_of, from_batch, original
              FROM (
                SELECT unnest($4::uuid[]) id, unnest($5::uuid[]) "key", unnest($6::uuid[]) duplicate_of, unnest($7::text[]) status,
                  unnest($8::int[]) size, unnest($9::int[]) duration_ms, unnest($10::int[]) response_status,
                  unnest($11::int[]) body_codec, unnest($12::text[]) tenant, unnest($13::text[]) bridge,
                  unnest($14::text[]) reason, unnest($15::text[]) event_type, unnest($16::text[]) idempotency_key,
                  unnest($17::text[]) client_address, unnest($18::text[]) "method", unnest($19::text[]) "path",
                  unnest($20::text[]) query, unnest($21::bytea[]) headers, unnest($22::bytea[]) body,
                  unnest($23::text[]) provider_status, unnest($24::text[]) transaction_ids, unnest($25::text[]) stops,
                  unnest($36::uuid[]) replay_of, unnest($37::boolean[]) from_batch, unnest($38::uuid[]) original
              ) e LEFT JOIN winners w USING (key)
              RETURNING id, duplicate_of
            ), duplicates AS (
              SELECT id, duplicate_of FROM stored WHERE duplicate_of IS NOT NULL
            ), queued AS (
              INSERT INTO pending (id, due_at, expected_at, queued_at, max_age_ms, lease, size, tenant, bridge, destination, order_key, order_position)
              SELECT id, CASE WHEN delay_ms = 0 THEN now() ELSE %s END, now() + nullif(delay_ms, 0) * interval '1 ms',
                now(), max_age_ms, lease, size, tenant, bridge, destination,
                order_key, CASE WHEN order_key IS NOT NULL THEN nextval('order_positions') END
              FROM unnest($26::uuid[], $27::uuid[], $28::bigint[], $29::bigint[], $30::bigint[], $31::int[],
                $32::text[], $33::text[], $34::text[], $35::uuid[])
                d(id, event_id, delay_ms, max_age_ms, lease, size, tenant, bridge, destination, order_key)
              WHERE event_id NOT IN (SELECT id FROM duplicates)
            )
            TABLE duplicates
            """.formatted(DeferredDeliveries.NEVER_DUE);

    private static final int MAX_LABEL = 512;
    private static final int MAX_REASON = 2000;
    private static final int MAX_TARGET = 32 * 1024;

    /** @param duplicateOf set when that is known beforehand, which spares the table of keys */
    public record Entry(NewEvent event, @Nullable UUID duplicateOf, List<Queued> deliveries) {}

    /**
     * @param size the memory that its event takes
     * @param deferredMillis how long it is expected to wait for its source's rate limit; 0 if it need not
     * @param lease null leaves the delivery for any node to claim
     */
    public record Queued(
            UUID id,
            Destination destination,
            int size,
            long deferredMillis,
            @Nullable UUID orderKey,
            @Nullable Lease lease) {}

    private final QueueDatabase database;

    public EventWriter(QueueDatabase database) {
        this.database = database;
    }

    /**
     * Gives the id of each event that was a duplicate, with the id of the first. Those get no deliveries.
     *
     * @param parts each makes the entries of one statement, and is asked only when its turn has come
     */
    public Future<Map<UUID, UUID>> writeAll(List<Supplier<List<Entry>>> parts) {
        Map<UUID, UUID> duplicates = new HashMap<>();
        if (parts.size() == 1) {
            return write(database, parts.get(0).get(), duplicates).map(duplicates);
        }
        return database.longTransaction(statements -> {
            Promise<Map<UUID, UUID>> written = Promise.promise();
            writeRest(statements, parts.iterator(), duplicates, written);
            return written.future();
        });
    }

    private static void writeRest(
            TimedStatements statements,
            Iterator<Supplier<List<Entry>>> parts,
            Map<UUID, UUID> duplicates,
            Promise<Map<UUID, UUID>> written) {
        if (!parts.hasNext()) {
            written.complete(duplicates);
            return;
        }
        Future.succeededFuture(parts.next())
                .compose(part -> write(statements, part.get(), duplicates))
                .onComplete(done -> writeRest(statements, parts, duplicates, written), written::fail);
    }

    private static Future<?> write(TimedStatements statements, List<Entry> entries, Map<UUID, UUID> duplicates) {
        // One statement may not touch a key twice, so only its first event in the batch bids for it.
        Map<UUID, NewEvent> bidders = new LinkedHashMap<>();
        List<Queued> deliveries = new ArrayList<>(entries.size());
        long bytes = 0;
        for (Entry entry : entries) {
            UUID key = key(entry);
            if (key != null) {
                bidders.putIfAbsent(key, entry.event());
            }
            deliveries.addAll(entry.deliveries());
            bytes += entry.event().storedBytes();
        }
        Tuple arguments = Tuple.tuple();
        bindBids(new Columns<>(List.copyOf(bidders.entrySet()), arguments));
        bindEvents(new Columns<>(entries, arguments));
        bindDeliveries(new Columns<>(deliveries, arguments));
        new Columns<>(entries, arguments)
                .map(entry -> entry.event().origin())
                .uuid(Origin::replayOf)
                .bool(Origin::fromBatch);
        new Columns<>(entries, arguments).uuid(entry -> entry.event().event().original());
        Duration time = WorkSize.time(WorkSize.of((long) entries.size() + deliveries.size(), bytes));
        return statements.query(WRITE, arguments, time).andThen(written -> {
            if (written.succeeded()) {
                written.result().forEach(row -> duplicates.put(row.getUUID(0), row.getUUID(1)));
            }
        });
    }

    private static @Nullable UUID key(Entry entry) {
        KeyClaim claim = entry.event().claim();
        return claim == null || entry.duplicateOf() != null ? null : claim.hash();
    }

    private static void bindBids(Columns<Map.Entry<UUID, NewEvent>> bids) {
        bids.uuid(Map.Entry::getKey)
                .uuid(bid -> bid.getValue().event().id())
                .bigint(bid -> requireNonNull(bid.getValue().claim()).window().toMillis());
    }

    private static void bindEvents(Columns<Entry> entries) {
        long now = System.currentTimeMillis();
        entries.uuid(entry -> entry.event().event().id()).uuid(EventWriter::key).uuid(Entry::duplicateOf);
        Columns<NewEvent> events = entries.map(Entry::event);
        events.text(event -> event.status().label())
                .integer(NewEvent::size)
                .integer(event ->
                        (int) Math.max(0, now - event.event().receivedAt().toEpochMilli()))
                .integer(NewEvent::responseStatus)
                .integer(event -> (int) event.body().codec())
                .text(event -> event.event().bridge().tenant())
                .text(event -> event.event().bridge().name())
                .text(event -> StoredText.clean(event.reason(), MAX_REASON))
                .text(event -> StoredText.clean(event.event().type(), MAX_LABEL))
                .text(event -> StoredText.clean(event.event().idempotencyKey(), MAX_LABEL))
                .text(event -> StoredText.clean(event.clientAddress(), MAX_LABEL));
        events.map(event -> event.event().message())
                .text(message -> StoredText.clean(message.method(), MAX_TARGET))
                .text(message -> StoredText.clean(message.path(), MAX_TARGET))
                .text(message -> StoredText.clean(message.query(), MAX_TARGET))
                .bytes(message -> StoredHeaders.encode(message.headers()));
        events.bytes(event -> event.body().bytes())
                .text(event -> StoredText.clean(event.transactions().status(), MAX_LABEL))
                .text(event -> jsonArray(event.transactions().ids()))
                .text(event -> StoredText.clean(event.stops(), Integer.MAX_VALUE));
    }

    private static @Nullable String jsonArray(List<String> texts) {
        if (texts.isEmpty()) {
            return null;
        }
        ArrayNode array = Json.array();
        texts.forEach(text -> array.add(StoredText.clean(text, MAX_LABEL)));
        return array.toString();
    }

    private static void bindDeliveries(Columns<Queued> deliveries) {
        deliveries
                .uuid(Queued::id)
                .uuid(delivery -> Ids.eventOf(delivery.id()))
                .bigint(Queued::deferredMillis)
                .bigint(delivery -> delivery.destination().retries().maxAge().toMillis())
                .bigint(delivery ->
                        delivery.lease() == null ? null : delivery.lease().id())
                .integer(Queued::size)
                .destination(delivery -> delivery.destination().key())
                .uuid(Queued::orderKey);
    }
}
