package io.sluice.gateway.store;

import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Transactions;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.Tuple;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/** Reads events back. For one verticle. */
public final class EventHistory {
    /** What {@link #entry} reads, but for {@code stops}. */
    public static final String COLUMNS = """
            id, tenant, bridge, status, reason, duplicate_of, event_type, idempotency_key, client_address,
            method, path, query, headers, size, response_status, duration_ms, provider_status, replay_of, from_batch,
            ARRAY(SELECT jsonb_array_elements_text(transaction_ids)) AS transaction_ids
            """;

    /**
     * @param event without its body
     * @param stops as JSON; null when nothing stopped the event, and in a list
     */
    public record Entry(
            Event event,
            String status,
            @Nullable String reason,
            @Nullable String stops,
            @Nullable UUID duplicateOf,
            String clientAddress,
            int size,
            int responseStatus,
            int durationMillis,
            Transactions transactions,
            Origin origin) {}

    /** @param before the cursor: only older events are listed */
    public record Search(
            String tenant,
            @Nullable String bridge,
            @Nullable EventStatus status,
            @Nullable String transactionId,
            @Nullable String providerStatus,
            @Nullable UUID before,
            int limit) {}

    private final Database database;

    public EventHistory(Database database) {
        this.database = database;
    }

    /** Newest first. */
    public Future<List<Entry>> list(Search search) {
        Conditions where = new Conditions()
                .and("tenant = ?", search.tenant())
                .and("bridge = ?", search.bridge())
                .and(
                        "status = ?",
                        search.status() == null ? null : search.status().label())
                .and("transaction_ids @> jsonb_build_array(?::text)", search.transactionId())
                .and("provider_status = ?", search.providerStatus())
                .and("id < ?", search.before());
        String sql = "SELECT " + COLUMNS + ", NULL::text AS stops FROM events WHERE " + where.sql()
                + " ORDER BY id DESC LIMIT " + where.bind((long) search.limit());
        return database.list(sql, where.arguments(), EventHistory::entry);
    }

    public Future<Optional<Entry>> find(String tenant, UUID id) {
        return database.list(
                        "SELECT " + COLUMNS + ", stops FROM events WHERE tenant = $1 AND id = $2",
                        Tuple.of(tenant, id),
                        EventHistory::entry)
                .map(found -> found.stream().findFirst());
    }

    public Future<Optional<StoredBody>> body(String tenant, UUID id) {
        return database.list(
                        "SELECT body_codec, body FROM events WHERE tenant = $1 AND id = $2",
                        Tuple.of(tenant, id),
                        StoredBody::read)
                .map(found -> found.stream().findFirst());
    }

    public static Entry entry(Row row) {
        return new Entry(
                Rows.event(row.getUUID("id"), row, new byte[0]),
                row.getString("status"),
                row.getString("reason"),
                row.getString("stops"),
                row.getUUID("duplicate_of"),
                row.getString("client_address"),
                row.getInteger("size"),
                row.getInteger("response_status"),
                row.getInteger("duration_ms"),
                new Transactions(List.of(row.getArrayOfStrings("transaction_ids")), row.getString("provider_status")),
                new Origin(row.getUUID("replay_of"), row.getBoolean("from_batch")));
    }
}
