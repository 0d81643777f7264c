package io.sluice.gateway.feature.history;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Shows;
import io.sluice.gateway.catalog.HeapEstimate;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.model.DeliveryStatus;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.platform.fair.FairScheduler;
import io.sluice.gateway.platform.fair.Workers;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.postgres.Databases;
import io.sluice.gateway.platform.support.Failures;
import io.sluice.gateway.platform.support.Times;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.DateTimeException;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The lists of events and deliveries, on connections and threads of their own. For one verticle. */
final class SearchRoutes {
    /** One tenant gets three of these. Each has a thread, for reading bodies. */
    private static final int CONNECTIONS = 5;

    private static final Duration SLOW = Duration.ofMillis(100);
    private static final Duration STATEMENT_DEADLINE = Duration.ofSeconds(10);
    private static final Duration BUDGET = Duration.ofSeconds(2);
    /** A histogram with no "from" covers at least this. */
    private static final Duration SHORTEST_HISTORY = Duration.ofMinutes(15);

    private final FairScheduler turns = FairScheduler.ofSlots(CONNECTIONS, SLOW, System::nanoTime);
    private final SearchSlots byField = new SearchSlots(turns, 96, 64);
    private final SearchSlots byContent = new SearchSlots(turns, 6, 4);
    private final Vertx vertx;
    private final Searcher searcher;
    private final EventSummaries summaries;
    private final DeliveryHistory deliveries;
    private final DeliveryViews deliveryViews;

    SearchRoutes(
            Vertx vertx, Supplier<Config> config, Databases databases, Workers workers, DeliveryViews deliveryViews) {
        Database walks = databases.forWalks("search", CONNECTIONS, STATEMENT_DEADLINE);
        this.vertx = vertx;
        searcher = new Searcher(
                config,
                new EventSearch(config, walks, workers),
                new EventHistory(walks),
                vertx.createSharedWorkerExecutor("sluice-search", CONNECTIONS),
                workers);
        deliveries = new DeliveryHistory(walks);
        summaries = new EventSummaries(searcher.events(), deliveries, searcher.threads());
        this.deliveryViews = deliveryViews;
    }

    void mount(Api api) {
        api.showing(Shows.MASKED_EVENTS).get("/events", this::events);
        api.showing(Shows.MASKED_EVENTS).get("/events/count", this::count);
        api.showing(Shows.MASKED_EVENTS).get("/events/histogram", this::histogram);
        api.showing(Shows.MASKED_EVENTS).get("/deliveries", this::deliveries);
    }

    private Future<ObjectNode> events(Call call) {
        call.allowOnly(EventQuery.termsAnd("transaction_ids", "summaries", "limit", "cursor"));
        boolean summarized = flag(call, "summaries");
        return search(call, call.limit(), (search, range) -> page(search, range, summarized));
    }

    private Future<ObjectNode> count(Call call) {
        call.allowOnly(EventQuery.termsAnd("transaction_ids", "replayable", "cursor"));
        String now = Times.format(Instant.now().plusMillis(1));
        return search(
                call,
                EventSearch.LONGEST_STEP,
                (search, range) -> searcher.count(search, range)
                        .map(count -> Json.object()
                                .put("count", count.events())
                                .put("exact", count.next() == null)
                                .put("as_of", now)
                                .put("next", count.next() == null ? null : Ids.eventText(count.next()))));
    }

    private Future<ObjectNode> histogram(Call call) {
        call.allowOnly(EventQuery.termsAnd("transaction_ids", "time_zone"));
        ZoneId zone = requireNonNullElse(
                call.parsed("time_zone", SearchRoutes::zone, "a time zone such as Europe/Paris"), ZoneOffset.UTC);
        SearchTerms terms = SearchTerms.of(call);
        Instant from = terms.from();
        Instant to = requireNonNullElse(terms.to(), Instant.now());
        Instant latestStart = to.minus(SHORTEST_HISTORY);
        return search(call, Histogram.EVENTS_IN_A_STEP, (search, range) -> {
            Future<Instant> start = from != null
                    ? Future.succeededFuture(from)
                    : searcher.earliest(search.query())
                            .map(first -> first.filter(latestStart::isAfter).orElse(latestStart));
            return start.compose(first -> new Histogram(searcher, search, Bars.of(first, to, zone)).count());
        });
    }

    private static Optional<ZoneId> zone(String name) {
        try {
            return Optional.of(ZoneId.of(name));
        } catch (DateTimeException unknown) {
            return Optional.empty();
        }
    }

    private static boolean flag(Call call, String name) {
        return "true"
                .equals(call.parsed(
                        name, text -> Optional.of(text).filter(Set.of("true", "false")::contains), "true or false"));
    }

    private Future<ObjectNode> search(
            Call call, int limit, BiFunction<Searcher.Search, IdRange, Future<ObjectNode>> work) {
        // The parameter may also be spelt as the event's field is.
        if (call.text("transaction_id") != null && call.text("transaction_ids") != null) {
            throw new ApiError(400, "Give \"transaction_id\" or \"transaction_ids\", not both.");
        }
        EventQuery query = EventQuery.read(call.tenant(), SearchTerms.of(call), flag(call, "replayable"));
        if (query.cause() != null
                && query.cause().quotesAnError()
                && call.masks().concern(query.bridge())) {
            throw Shows.withheld(
                    "A search for the words of an error is hidden from viewers, since they may quote a masked field.");
        }
        IdRange range = SearchTerms.of(call).during(IdRange.NEWEST_FIRST).past(call.cursor(Ids::parseEvent));
        String filter = call.text("filter");
        SearchSlots slots = filter == null && query.text() == null && !MaskedSearch.isNeeded(query, call.masks())
                ? byField
                : byContent;
        return slots.run(call.tenant(), () -> {
            Future<@Nullable ContentFilter> compiled =
                    filter == null ? Future.succeededFuture() : vertx.executeBlocking(() -> compile(filter), false);
            return compiled.compose(content -> {
                long deadline = System.nanoTime() + BUDGET.toNanos();
                return work.apply(
                        new Searcher.Search(
                                query, content, call.masks(), limit, () -> System.nanoTime() - deadline < 0),
                        range);
            });
        });
    }

    private Future<ObjectNode> page(Searcher.Search search, IdRange range, boolean summarized) {
        return searcher.page(search, range)
                .compose(found -> deliveries
                        .tally(found.events().stream()
                                .map(entry -> entry.event().id())
                                .toList())
                        .compose(tallies -> vertx.executeBlocking(() -> view(found, tallies), false))
                        .compose(view -> summarized
                                ? summaries
                                        .addTo(view.path("data"), found.events(), search.masks())
                                        .map(view)
                                : Future.succeededFuture(view)));
    }

    private static ObjectNode view(Searcher.Page page, Map<UUID, Map<DeliveryStatus, Integer>> tallies) {
        ObjectNode view = Json.object();
        ArrayNode data = view.putArray("data");
        for (EventHistory.Entry entry : page.events()) {
            data.add(EventViews.withTally(entry, tallies));
        }
        return view.put("next", page.next() == null ? null : Ids.eventText(page.next()))
                .put("partial", page.partial());
    }

    private static ContentFilter compile(String text) {
        try {
            JsonNode source = Json.MAPPER.readTree(text);
            HeapEstimate.requireAffordable("filter", source);
            return ContentFilter.compile(source);
        } catch (JsonProcessingException | NumberFormatException e) {
            throw new ApiError(400, "\"filter\" must be JSON, such as {\"body.customer\": \"cus_1\"}.");
        } catch (IllegalArgumentException e) {
            throw new ApiError(400, "\"filter\" is not valid: " + Failures.describe(e));
        }
    }

    private Future<ObjectNode> deliveries(Call call) {
        call.allowOnly("bridge", "destination", "status", "event_id", "from", "to", "limit", "cursor");
        DeliveryHistory.Search search = new DeliveryHistory.Search(
                call.tenant(),
                call.text("bridge"),
                call.text("destination"),
                call.oneOf("status", DeliveryStatus.class),
                call.parsed("event_id", Ids::parseEvent, "an event's id"),
                SearchTerms.of(call).during(IdRange.NEWEST_FIRST).past(call.cursor(Ids::parseDelivery)),
                call.limit() + 1);
        return byField.run(call.tenant(), () -> deliveries.list(search))
                .map(found -> call.page(found, delivery -> deliveryViews.summary(delivery, call.masks())));
    }
}
