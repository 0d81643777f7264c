package io.sluice.gateway.feature.history.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.github.luben.zstd.ZstdException;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.model.TraceParent;
import io.sluice.gateway.pipeline.queue.rows.EventContents;
import io.sluice.gateway.pipeline.queue.rows.EventRow;
import io.sluice.gateway.pipeline.queue.rows.Packed;
import io.sluice.gateway.pipeline.queue.rows.StoredBody;
import io.sluice.gateway.pipeline.queue.rows.StoredHeaders;
import io.sluice.gateway.platform.fair.Owner;
import io.sluice.gateway.platform.fair.Workers;
import io.sluice.gateway.platform.netty.Buffers;
import io.sluice.gateway.platform.postgres.Statements;
import io.sluice.gateway.platform.support.AsyncSteps;
import io.sluice.gateway.platform.support.Masking;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import io.vertx.sqlclient.RowSet;
import io.vertx.sqlclient.Tuple;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.UUID;
import java.util.concurrent.atomic.AtomicReference;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.stream.LongStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/**
 * Finds which of some events contain a text. It reads their bodies as they are stored, a payload at a time, and leaves the
 * headers unread unless they are searched too, or a body needs them. For one verticle.
 */
public record TextScan(Supplier<Config> config, Statements database, Workers workers) {
    /** They are read by position, which is much quicker than by name. */
    private static final String COLUMNS =
            "id, size, payload, payload_position, path, query, event_type, idempotency_key";

    /** These bound the memory that one read takes. */
    private static final int PAYLOADS_AT_A_TIME = 32;

    private static final int WHOLE_EVENTS_AT_A_TIME = 200;

    /** One search of some rows. Its steps run one after another, on different threads. */
    private final class Scan {
        final SoughtText text;
        final Owner owner;
        final Set<UUID> hits = new HashSet<>();
        final Map<UUID, Map<Integer, UUID>> byPayload = new HashMap<>();
        final List<UUID> alone = new ArrayList<>();
        final List<UUID> needingHeaders = new ArrayList<>();

        Scan(SoughtText text, String tenant) {
            this.text = text;
            owner = new Owner(tenant, TextScan.class);
        }

        void sort(Row event) {
            UUID id = event.getUUID(0);
            UUID payload = event.getUUID(2);
            String query = event.getString(5);
            // Masked, or a search could spell out a credential a letter at a time.
            if (text.isIn(event.getString(6))
                    || text.isIn(event.getString(7))
                    || (text.isSoughtAnywhere()
                            && text.isInOrigin(event.getString(8), TraceParent.ofStored(event.getString(9))))
                    || text.isInAnyFormOf(event.getString(4))
                    || (text.isInAnyFormOf(query) && text.isInAnyFormOf(Masking.query(query)))) {
                hits.add(id);
            } else if (payload == null) {
                alone.add(id);
            } else {
                byPayload.computeIfAbsent(payload, first -> new HashMap<>()).put(event.getInteger(3), id);
            }
        }

        void searchPayload(Row payload) {
            Map<Integer, UUID> events = requireNonNull(byPayload.get(payload.getUUID("id")));
            if (text.isSoughtAnywhere()) {
                List<byte @Nullable []> headers =
                        Packed.unpack(payload.getBuffer("headers").getBytes(), events::containsKey);
                events.forEach((position, id) -> searchHeaders(id, headers.get(position)));
            }
            List<byte @Nullable []> bodies =
                    Packed.unpack(payload.getBuffer("bodies").getBytes(), events::containsKey);
            events.forEach((position, id) -> search(id, bodies.get(position)));
        }

        void searchOwn(Row event) {
            if (text.isSoughtAnywhere()) {
                searchHeaders(event.getUUID("id"), event.getBuffer("headers").getBytes());
            }
            search(event.getUUID("id"), StoredBody.read(event).original());
        }

        void searchWhole(EventRow event) {
            Message message = event.message(event.body().original());
            int maxBody = config.get().server().maxBody();
            if (workers.applyRules(
                    owner,
                    message,
                    maxBody,
                    () -> text.isInBody(message.readableBody(maxBody).inflated(), message.header("Content-Type")))) {
                hits.add(event.id());
            }
        }

        private void searchHeaders(UUID id, byte @Nullable [] headers) {
            if (headers != null && text.isInHeaders(StoredHeaders.decode(Buffers.wrap(headers)))) {
                hits.add(id);
            }
        }

        String withHeaders(String columns) {
            return text.isSoughtAnywhere() ? columns + ", headers" : columns;
        }

        private void search(UUID id, byte @Nullable [] body) {
            if (body == null) {
                return;
            }
            if (text.isPlain(body)) {
                if (text.isInPlain(body)) {
                    hits.add(id);
                }
                return;
            }
            // A large one waits for room to be decoded in.
            String plain = body.length > Packed.MOST_BYTES ? null : new String(body, UTF_8);
            if (plain == null || SoughtText.needsHeaders(plain)) {
                needingHeaders.add(id);
            } else if (text.isInAnyFormOf(plain)) {
                hits.add(id);
            }
        }

        /** A damaged body matches nothing, and must not fail the search of the others. */
        <T> Future<?> onWorker(Iterable<T> items, Consumer<T> work) {
            return workers.forApi(owner, () -> {
                for (T item : items) {
                    try {
                        work.accept(item);
                    } catch (ZstdException | IllegalStateException | IndexOutOfBoundsException damaged) {
                        LoggerFactory.getLogger(TextScan.class).debug("A stored body cannot be searched", damaged);
                    }
                }
                return true;
            });
        }
    }

    /** What it needs of each event. */
    public static String columns(SoughtText text) {
        return text.isSoughtAnywhere() ? COLUMNS + ", client_address, traceparent" : COLUMNS;
    }

    /** @param events rows with {@link #columns}, whose bodies together fit in memory */
    public Future<Set<UUID>> matching(SoughtText text, String tenant, List<Row> events) {
        Scan scan = new Scan(text, tenant);
        return scan.onWorker(events, scan::sort)
                .compose(sorted -> searchPayloads(scan))
                .compose(done -> inParts(
                        scan.alone,
                        text.isSoughtAnywhere() ? WHOLE_EVENTS_AT_A_TIME : Integer.MAX_VALUE,
                        ids -> select(scan.withHeaders("id, body_codec, body") + " FROM events", ids)
                                .compose(rows -> scan.onWorker(rows, scan::searchOwn))))
                .compose(done -> inParts(
                        scan.needingHeaders,
                        WHOLE_EVENTS_AT_A_TIME,
                        ids -> select(
                                        "id, method, path, query, " + EventContents.HEADERS_AND_BODIES.columns()
                                                + " FROM events",
                                        ids)
                                .compose(rows -> EventContents.HEADERS_AND_BODIES.read(database, rows))
                                .compose(whole -> scan.onWorker(whole, scan::searchWhole))))
                .map(scan.hits);
    }

    /** Some are searched while the next are read. */
    private Future<?> searchPayloads(Scan scan) {
        AtomicReference<Future<?>> searching = new AtomicReference<>(Future.succeededFuture());
        return inParts(
                        List.copyOf(scan.byPayload.keySet()),
                        PAYLOADS_AT_A_TIME,
                        ids -> select(scan.withHeaders("id, bodies") + " FROM payloads", ids)
                                .compose(rows -> requireNonNull(searching.get()).andThen(searched -> {
                                    if (searched.succeeded()) {
                                        searching.set(scan.onWorker(rows, scan::searchPayload));
                                    }
                                })))
                .compose(read -> requireNonNull(searching.get()));
    }

    private Future<RowSet<Row>> select(String what, List<UUID> ids) {
        return database.query(
                "SELECT " + what + " WHERE id = ANY ($1) AND id BETWEEN $2 AND $3",
                Tuple.of(ids.toArray(UUID[]::new), Collections.min(ids, Ids.ORDER), Collections.max(ids, Ids.ORDER)));
    }

    private static Future<Void> inParts(List<UUID> ids, int most, Function<List<UUID>, Future<?>> work) {
        return AsyncSteps.inOrder(
                LongStream.iterate(0, from -> from < ids.size(), from -> from + most)
                        .iterator(),
                from -> work.apply(ids.subList(from.intValue(), (int) Math.min(from + most, ids.size()))));
    }
}
