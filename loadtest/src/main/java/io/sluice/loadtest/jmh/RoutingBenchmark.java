package io.sluice.loadtest.jmh;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.router.Json;
import io.sluice.router.filter.Filter;
import io.sluice.router.route.Criteria;
import io.sluice.router.route.Rulings;
import io.sluice.router.view.Body;
import io.sluice.router.view.EventView;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.openjdk.jmh.annotations.Benchmark;
import org.openjdk.jmh.annotations.BenchmarkMode;
import org.openjdk.jmh.annotations.Fork;
import org.openjdk.jmh.annotations.Measurement;
import org.openjdk.jmh.annotations.Mode;
import org.openjdk.jmh.annotations.OutputTimeUnit;
import org.openjdk.jmh.annotations.Scope;
import org.openjdk.jmh.annotations.State;
import org.openjdk.jmh.annotations.Warmup;

/**
 * Routing an 8 KB event through ten destinations with three conditions each, beside one parse of it. Only a
 * destination's last condition ever fails, so all thirty are evaluated. Half the destinations match.
 */
@State(Scope.Thread)
@BenchmarkMode(Mode.AverageTime)
@OutputTimeUnit(TimeUnit.MICROSECONDS)
@Warmup(iterations = 5, time = 1)
@Measurement(iterations = 5, time = 1)
@Fork(2)
public class RoutingBenchmark {
    private static final int EVENT_BYTES = 8 * 1024;
    private static final int DESTINATIONS = 10;
    private static final String ON_BODY = """
            [{"body.type": {"$in": ["order.paid", "order.shipped"]}},
             {"body.order.customer.email": {"$endsWith": "@example.com"}},
             {"body.order.total": {"$gte": %d}}]""";
    private static final String ON_HEADERS = """
            [{"headers.X-Topic": {"$in": ["order.paid", "order.shipped"]}},
             {"headers.User-Agent": {"$startsWith": "Shop/"}},
             {"headers.X-Total": {"$gte": %d}}]""";

    private final ObjectMapper plainJackson = new ObjectMapper();
    private final byte[] event = event();
    private final List<Criteria> onBody = destinations(ON_BODY);
    private final List<Criteria> onHeaders = destinations(ON_HEADERS);
    private final List<Map.Entry<String, String>> headers = List.of(
            Map.entry("Host", "hooks.example.com"),
            Map.entry("User-Agent", "Shop/2"),
            Map.entry("Content-Type", "application/json"),
            Map.entry("Content-Length", Integer.toString(event.length)),
            Map.entry("X-Topic", "order.paid"),
            Map.entry("X-Total", "450"));

    /** Jackson as it comes. */
    @Benchmark
    public JsonNode readTree() throws IOException {
        return plainJackson.readTree(event);
    }

    /** Jackson as Sluice sets it up, with exact numbers and bounds. */
    @Benchmark
    public JsonNode readTreeExactly() throws IOException {
        return Json.MAPPER.readTree(event);
    }

    @Benchmark
    public Rulings routeOnBody() {
        return route(onBody, true);
    }

    @Benchmark
    public Rulings routeOnHeaders() {
        return route(onHeaders, false);
    }

    private Rulings route(List<Criteria> destinations, boolean parses) {
        Body body = new Body(event, "application/json", null, Integer.MAX_VALUE);
        EventView view = new EventView("POST", "/", "", headers, body::tree, Json::object);
        Rulings rulings = Rulings.decide(view, Filter.EVERYTHING, false, destinations, criteria -> criteria);
        if (body.wasParsed() != parses || !rulings.matched(DESTINATIONS / 2 - 1) || rulings.matched(DESTINATIONS / 2)) {
            throw new IllegalStateException("the event was not routed as this benchmark describes");
        }
        return rulings;
    }

    private static List<Criteria> destinations(String filter) {
        List<Criteria> destinations = new ArrayList<>();
        try {
            for (int i = 0; i < DESTINATIONS; i++) {
                JsonNode source = Json.MAPPER.readTree(filter.formatted(i * 100));
                destinations.add(new Criteria(Filter.compile(source), null, Criteria.WHOLE_BODY, 0));
            }
        } catch (JsonProcessingException e) {
            throw new UncheckedIOException(e);
        }
        return destinations;
    }

    private static byte[] event() {
        ObjectNode event = Json.object().put("id", "evt_000001").put("type", "order.paid");
        ObjectNode order = event.putObject("order").put("total", 450);
        order.putObject("customer").put("id", 7001).put("email", "buyer@example.com");
        ArrayNode lines = order.putArray("lines");
        while (Json.bytes(event).length < EVENT_BYTES) {
            int line = lines.size();
            lines.addObject()
                    .put("sku", "SKU-" + (10_000 + line))
                    .put("title", "An article from the catalogue, number " + line)
                    .put("url", "https://shop.example.com/articles/" + line)
                    .put("quantity", 1 + line % 4)
                    .put("price", BigDecimal.valueOf(199 + line * 50L, 2))
                    .put("taxable", line % 2 == 0);
        }
        return Json.bytes(event);
    }
}
