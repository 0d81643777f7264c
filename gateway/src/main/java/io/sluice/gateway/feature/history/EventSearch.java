package io.sluice.gateway.feature.history;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.history.text.Cause;
import io.sluice.gateway.feature.history.text.SoughtText;
import io.sluice.gateway.feature.history.text.TextScan;
import io.sluice.gateway.model.EventStatus;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.platform.fair.Workers;
import io.sluice.gateway.platform.postgres.Conditions;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.postgres.Databases;
import io.sluice.gateway.platform.support.AsyncSteps;
import io.vertx.core.Future;
import io.vertx.sqlclient.Row;
import java.util.ArrayList;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/**
 * Finds events a step at a time. A step follows one index for a bounded distance and checks the other fields on the way,
 * so no statement is long, however rare a match is. For one verticle.
 *
 * @param database from {@link Databases#forWalks}
 */
public record EventSearch(Database database, TextScan scan) {
    public static final int LONGEST_STEP = 5000;

    private static final int TEXT_DELIVERIES_AT_A_TIME = 1000;
    private static final long TEXT_BYTES_AT_A_TIME = 8L << 20;

    /** Hops along the index from one bridge to the next, so those that have left the configuration are found too. */
    private static final String EVERY_BRIDGE = """
WITH RECURSIVE hop AS (
  (SELECT bridge FROM events WHERE tenant = %1$s ORDER BY bridge LIMIT 1)
  UNION ALL
  SELECT following.bridge FROM hop, LATERAL (
    SELECT bridge FROM events WHERE tenant = %1$s AND bridge > hop.bridge ORDER BY bridge LIMIT 1) following
) TABLE hop
""";

    private static final String STEP = """
SELECT found.* FROM (%1$s) within(bridge), LATERAL (
  SELECT * FROM (
    SELECT %7$s, (%2$s) IS TRUE AS wanted, row_number() OVER (ROWS UNBOUNDED PRECEDING) = %6$d AS farthest
      FROM (SELECT * FROM %3$s ORDER BY id %4$s LIMIT %6$d) events) judged
  WHERE wanted OR farthest LIMIT %5$s) found
""";

    /** @param row what a search for a text needs of it; otherwise null */
    public record Found(UUID id, int size, @Nullable Row row) {}

    public EventSearch(Supplier<Config> config, Database database, Workers workers) {
        this(database, new TextScan(config, database, workers));
    }

    /** @param reached the last event that was looked at; null when the walk is at its end */
    public record Step(List<Found> found, @Nullable UUID reached) {
        public List<UUID> ids() {
            return found.stream().map(Found::id).toList();
        }

        /** Cut short where its bodies would pass so many bytes. The first stays, whatever its size. */
        public Step within(long bytes) {
            long sum = 0;
            for (int i = 0; i < found.size(); i++) {
                sum += found.get(i).size();
                if (i > 0 && sum > bytes) {
                    return new Step(found.subList(0, i), found.get(i - 1).id());
                }
            }
            return this;
        }
    }

    /** Up to so many matches, in the walk's order. There may be fewer, or none, with more to come. */
    public Future<Step> step(EventQuery query, IdRange range, int limit) {
        SoughtText text = query.text();
        if (text == null) {
            return byFields(query, range, limit);
        }
        return byFields(query, range, query.concernsDeliveries() ? TEXT_DELIVERIES_AT_A_TIME : LONGEST_STEP)
                .map(step -> step.within(TEXT_BYTES_AT_A_TIME))
                .compose(step -> scan.matching(
                                text,
                                query.tenant(),
                                step.found().stream()
                                        .map(event -> requireNonNull(event.row()))
                                        .toList())
                        .map(hits -> {
                            List<Found> found = step.found().stream()
                                    .filter(event -> hits.contains(event.id()))
                                    .map(event -> new Found(event.id(), event.size(), null))
                                    .limit(limit)
                                    .toList();
                            return new Step(
                                    found,
                                    hits.size() > limit ? found.get(limit - 1).id() : step.reached());
                        }));
    }

    private Future<Step> byFields(EventQuery query, IdRange range, int limit) {
        boolean fewEvents = query.ids() != null
                || query.idempotencyKey() != null
                || query.transactionId() != null
                || query.replayOf() != null;
        if (!query.concernsDeliveries()) {
            return alongEvents(query, range, limit, fewEvents);
        }
        return fewEvents
                ? alongEvents(query, range, Math.min(limit, 100), true).compose(step -> havingDelivery(query, step))
                : alongDeliveries(query, range, limit);
    }

    private Future<Step> havingDelivery(EventQuery query, Step step) {
        List<Found> found = new ArrayList<>();
        return AsyncSteps.inOrder(
                        step.found().iterator(),
                        event -> new DeliveryHistory(database)
                                .step(
                                        new DeliveryHistory.Search(
                                                query.tenant(),
                                                null,
                                                query.destination(),
                                                query.deliveryStatus(),
                                                event.id(),
                                                IdRange.NEWEST_FIRST,
                                                1),
                                        query.cause())
                                .andThen(deliveries -> {
                                    if (deliveries.succeeded()
                                            && !deliveries.result().deliveries().isEmpty()) {
                                        found.add(event);
                                    }
                                }))
                .map(new Step(found, step.reached()));
    }

    /**
     * A search for a text takes every event of each step. Along each bridge's index, most of a step would be read and then
     * left for the next, so such a search of a whole tenant follows the primary key.
     */
    private static boolean takesEveryEvent(EventQuery query) {
        return query.text() != null
                && query.bridge() == null
                && query.providerStatus() == null
                && query.eventType() == null
                && (query.status() == null || query.status() == EventStatus.ACCEPTED);
    }

    private static String columns(EventQuery query) {
        SoughtText text = query.text();
        return text == null ? "id, size" : TextScan.columns(text);
    }

    private Future<Step> alongEvents(EventQuery query, IdRange range, int limit, boolean fewEvents) {
        Conditions checks = checks(query);
        String tenant = checks.unseen(query.tenant(), "text");
        String bounds = range.bounds("id", checks);
        String bridges = "SELECT NULL";
        String source;
        String wanted = checks.sql();
        if (fewEvents) {
            source = acrossBridges(query, checks, tenant) + " AND tenant IS NOT DISTINCT FROM " + tenant;
        } else if (takesEveryEvent(query)) {
            source = "events WHERE true";
            wanted += " AND tenant = " + tenant;
        } else {
            bridges = query.bridge() == null
                    ? EVERY_BRIDGE.formatted(tenant)
                    : "SELECT " + checks.unseen(query.bridge(), "text") + " OFFSET 0";
            source = "events WHERE tenant = " + tenant + " AND " + withinBridge(query, checks);
        }
        String sql = STEP.formatted(
                bridges,
                wanted,
                source + " AND " + bounds,
                range.direction(),
                checks.bind((long) limit),
                LONGEST_STEP,
                columns(query));
        // A single walk is in order already.
        if (!fewEvents && !takesEveryEvent(query) && query.bridge() == null) {
            sql += " ORDER BY id " + range.direction() + " LIMIT " + limit;
        }
        return database.query(sql, checks.arguments()).map(rows -> {
            List<Found> found = new ArrayList<>();
            for (Row row : rows) {
                // The last two columns are "wanted" and "farthest".

                if (row.getBoolean(row.size() - 2)) {
                    found.add(found(query, row));
                }
                // Past this, one bridge has not been read, so what the others have may not be next.
                if (row.getBoolean(row.size() - 1) || found.size() == limit) {
                    return new Step(found, row.getUUID("id"));
                }
            }
            return new Step(found, null);
        });
    }

    private static String acrossBridges(EventQuery query, Conditions values, String tenant) {
        if (query.ids() != null) {
            return "events WHERE id = ANY (" + values.bind(query.ids().toArray(UUID[]::new)) + ")";
        }
        if (query.idempotencyKey() != null) {
            String key = values.unseen(query.idempotencyKey(), "text");
            return "events WHERE idempotency_key IS NOT NULL AND "
                    + IdRange.along("hashtext(tenant || idempotency_key)", "hashtext(" + tenant + " || " + key + ")");
        }
        if (query.replayOf() != null) {
            return "events WHERE " + IdRange.along("replay_of", values.unseen(query.replayOf(), "uuid"));
        }
        // This index has no order, so its few matches are sorted.
        return "(SELECT * FROM events WHERE transaction_ids @> jsonb_build_array("
                + values.unseen(requireNonNull(query.transactionId()), "text") + ") OFFSET 0) events WHERE true";
    }

    /** By the field that is likely to be the rarest. */
    private static String withinBridge(EventQuery query, Conditions values) {
        String bridge = "bridge = within.bridge AND ";
        if (query.providerStatus() != null) {
            return bridge + IdRange.along("provider_status", values.unseen(query.providerStatus(), "text"));
        }
        if (query.eventType() != null) {
            return bridge + IdRange.along("event_type", values.unseen(query.eventType(), "text"));
        }
        if (query.status() != null && query.status() != EventStatus.ACCEPTED) {
            return bridge + "status <> 'accepted' AND "
                    + IdRange.along("status", values.unseen(query.status().label(), "text"));
        }
        return IdRange.along("bridge", "within.bridge");
    }

    private Future<Step> alongDeliveries(EventQuery query, IdRange range, int limit) {
        return new DeliveryHistory(database)
                .step(
                        new DeliveryHistory.Search(
                                query.tenant(),
                                query.bridge(),
                                query.destination(),
                                query.deliveryStatus(),
                                null,
                                range,
                                limit),
                        query.cause())
                .compose(found -> {
                    UUID[] events = found.deliveries().stream()
                            .map(delivery -> Ids.eventOf(delivery.id()))
                            .toArray(UUID[]::new);
                    Conditions checks = checks(query);
                    String sql = "SELECT " + columns(query) + " FROM events WHERE (" + checks.sql()
                            + ") IS TRUE AND id = ANY (" + checks.bind(events) + ") ORDER BY id " + range.direction();
                    return database.list(sql, checks.arguments(), row -> found(query, row))
                            .map(matches ->
                                    new Step(matches, found.reached() == null ? null : Ids.eventOf(found.reached())));
                });
    }

    private static Conditions checks(EventQuery query) {
        EventStatus status = query.status();
        Conditions checks = new Conditions();
        Cause cause = query.concernsDeliveries() ? null : query.cause();
        if (cause != null) {
            checks.and(
                    "status = ? AND " + cause.matches(Cause.OF_REQUEST, checks) + " AND " + Cause.STILL_REJECTED,
                    EventStatus.REJECTED.label());
        }
        return checks.and("bridge = ?", query.bridge())
                .and("status = ?", status == null ? null : status.label())
                .and("event_type = ?", query.eventType())
                .and("idempotency_key = ?", query.idempotencyKey())
                .and("transaction_ids @> jsonb_build_array(?::text)", query.transactionId())
                .and("provider_status = ?", query.providerStatus())
                .and("replay_of = ?", query.replayOf())
                .and(
                        "replay_of IS NULL AND (status IN ('accepted', 'filtered') OR (status = 'duplicate' AND ?))",
                        (query.replayable() && query.ids() == null) ? status == EventStatus.DUPLICATE : null)
                .and(
                        "status <> ALL (?)",
                        query.replayable() && query.ids() != null ? new String[] {"rejected", "handshake"} : null);
    }

    private static Found found(EventQuery query, Row row) {
        return new Found(row.getUUID(0), row.getInteger(1), query.text() == null ? null : row);
    }
}
