package io.sluice.gateway.feature.history;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Gzip;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestGateway;
import java.io.IOException;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

/** What the dashboard's list of events asks of the API. */
class IncidentApiTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private final TestGateway gateway = RIG.gateway();

    @Test
    void anAttemptShowsWhatTheDestinationReceivedAndAnswered() {
        RIG.app()
                .answer(
                        "/heads/sub",
                        (received, request) -> request.response()
                                .putHeader("X-Request-Id", "req-" + received.text())
                                .putHeader("Set-Cookie", "session=of-the-application")
                                .putHeader(
                                        "X-Echo", received.header("Authorization") + " " + received.header("X-Api-Key"))
                                .end());
        RIG.bridge(
                "heads",
                "forward_path: true, drop_headers: [X-Internal], headers: {Authorization: Bearer of-the-destination},"
                        + " signing_secret: whsec_MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw");
        List<String> events = IntStream.range(0, 30)
                .parallel()
                .mapToObj(n -> Rig.accepted(gateway.post(
                        "/in/heads/sub?n=" + n + "&token=in-the-query",
                        Integer.toString(n),
                        "X-Shop",
                        "shop \"" + n,
                        "X-Internal",
                        "yes",
                        "X-Api-Key",
                        "of-the-sender")))
                .toList();
        RIG.awaitDeliveries("bridge=heads&status=delivered", events.size());
        RIG.bridgeTo("heads", RIG.destination("elsewhere", ""));
        // It unpacks the attempts that were stored with this one.
        gateway.api("DELETE", "/events/" + events.get(0), "");

        for (String event : events.subList(1, events.size())) {
            Sink.Received received = RIG.app().awaitEvent(event);
            Map<String, String> expected = new TreeMap<>();
            received.headers().forEach(line -> expected.put(line.getKey().toLowerCase(Locale.ROOT), line.getValue()));
            expected.putAll(Map.of("authorization", "[redacted]", "x-api-key", "[redacted]"));
            JsonNode attempt = RIG.awaitAttempts(event, 1).at("/attempts/0");
            JsonNode http = attempt.path("http");

            assertThat(texts(http.path("request_headers"))).isEqualTo(expected).doesNotContainKey("x-internal");
            assertThat(http.path("url").asText())
                    .isEqualTo(RIG.app().url(received.uri().replace("in-the-query", "[redacted]")));
            assertThat(http.path("from_event").toString()).contains("x-shop").doesNotContain("host");
            assertThat(texts(http.path("response_headers")))
                    .containsAllEntriesOf(Map.of(
                            "x-request-id",
                            "req-" + received.text(),
                            "set-cookie",
                            "[redacted]",
                            "x-echo",
                            "Bearer [redacted] [redacted]"));
            assertThat(attempt.at("/request/unchanged").asBoolean()).isTrue();
        }
        assertThat(gateway.database().sql("""
            SELECT 1 FROM (SELECT trace FROM delivery_log UNION ALL SELECT unnest(traces || trace_start || trace_end) FROM successes) t
            WHERE encode(trace, 'escape') ~ 'of-the-|in-the-query|req-0"'
            """)).isEmpty();
    }

    @Test
    void aDestinationsOwnHeaderIsMaskedHoweverShort() {
        RIG.app()
                .answer(
                        "/pin",
                        (received, request) -> request.response()
                                .putHeader("X-Pin", received.header("X-Pin"))
                                .end());
        RIG.bridge("pin", "format: envelope, headers: {X-Pin: 'q z', Accept: text/csv}");

        JsonNode attempt = RIG.awaitAttempts(RIG.send("pin"), 1).at("/attempts/0");

        assertThat(RIG.app().at("/pin").get(0).header("X-Pin")).isEqualTo("q z");
        assertThat(attempt.findValuesAsText("x-pin")).hasSize(3).containsOnly("[redacted]");
        assertThat(attempt.findValuesAsText("accept")).containsOnly("text/csv");
    }

    @Test
    void everyMemberOfABatchShowsTheBatchsHeadersAndAFloodOfThemIsCut() {
        RIG.app().answer("/many", (received, request) -> {
            IntStream.range(0, 300).forEach(n -> request.response().putHeader("X-" + n, "x".repeat(100)));
            request.response().setStatusCode(302).end();
        });
        RIG.bridge("many", "max_retries: 0, batch: {max_events: 2, max_wait: 1m}");
        List<String> events = RIG.send("many", 2);

        for (String event : events) {
            JsonNode http = RIG.awaitAttempts(event, 1).at("/attempts/0/http");
            assertThat(http.at("/request_headers/sluice-delivery-ids").asText())
                    .isEqualTo(RIG.app().at("/many").get(0).header("Sluice-Delivery-Ids"));
            assertThat(http.path("truncated").asBoolean()).isTrue();
            assertThat(http.toString()).hasSizeLessThan(6000);
        }
    }

    @Test
    void aListTellsEventsApart() throws IOException {
        RIG.app().answer("/rows-bad", 500);
        RIG.bridgeTo("rows", RIG.destination("a-good", ""), RIG.destination("rows-bad", "max_retries: 0"));
        String json = gateway.send(
                        "POST", "/in/rows", Gzip.of("{\n  \"order\": 7\n}".getBytes(UTF_8)), "Content-Encoding", "gzip")
                .field("id");
        gateway.post("/in/rows", "who=Zo%C3%AB+Ada", "Content-Type", "application/x-www-form-urlencoded");
        gateway.send("POST", "/in/rows", new byte[] {0, 1, 2});
        gateway.post("/in/rows", "é".repeat(5000));
        JsonNode failed = RIG.awaitDeliveries("bridge=rows&status=failed", 4);
        RIG.awaitDeliveries("bridge=rows&status=delivered", 4);

        JsonNode rows = gateway.get("/events?bridge=rows&summaries=true").path("data");
        assertThat(Rig.column(rows, "body_line"))
                .containsExactly("é".repeat(200) + "…", "null", "who=Zoë Ada", "{ \"order\": 7 }");
        assertThat(Rig.column(rows.at("/0/results"), "destination")).containsExactly("rows-bad", "a-good");
        assertThat(Rig.column(rows.at("/0/results"), "response_status")).containsExactly("500", "200");
        String ids = "/events?ids=" + json + "," + failed.at("/0/id").asText();
        assertThat(Rig.column(gateway.get(ids).path("data"), "id"))
                .containsExactly(rows.at("/0/id").asText(), json);
        assertThat(gateway.asTenant("other", "viewer").get(ids).path("data")).isEmpty();
        assertThat(gateway.api("GET", "/events?ids=evt_1", "").status()).isEqualTo(400);

        JsonNode bars = gateway.get("/events/histogram?bridge=rows").path("data");
        assertThat(List.of(sum(bars, "count"), sum(bars, "failed"), sum(bars, "rejected")))
                .containsExactly(4L, 4L, 0L);
    }

    @Test
    void aHistogramCountsCrowdedBarsWholeAndStartsThemAtLocalTimes() {
        gateway.database().sql("""
            INSERT INTO events (id, size, duration_ms, response_status, body_codec, tenant, bridge, status, client_address, method, path, query, headers, body)
            SELECT first_id_at(date_trunc('day', now(), 'UTC') - interval '1 day' + n * interval '1 second'), 0, 0, 200, 0, 'default', 'crowd',
              CASE WHEN n % 100 = 0 THEN 'rejected' ELSE 'filtered' END, '', 'POST', '/', '', '', ''
            FROM generate_series(0, 7199) n
            """);
        Instant midnight = Instant.now().truncatedTo(ChronoUnit.DAYS);
        String path = "/events/histogram?bridge=crowd&time_zone=Asia/Kolkata&from=" + midnight.minus(2, ChronoUnit.DAYS)
                + "&to=" + midnight;

        JsonNode bars = Eventually.get(
                () -> gateway.get(path).path("data"),
                found -> !Rig.column(found, "exact").contains("false"));
        assertThat(bars).hasSize(49);
        assertThat(bars.at("/1/from").asText()).contains("T00:30:00");
        assertThat(Rig.column(bars, "count").stream().filter(count -> !count.equals("0")))
                .containsExactly("1800", "3600", "1800");
        assertThat(sum(bars, "rejected")).isEqualTo(72);
        assertThat(gateway.api("GET", "/events/histogram?time_zone=Mars", "").status())
                .isEqualTo(400);
    }

    @Test
    void jobsActOnASearchOrOnChosenEvents() {
        RIG.bridgeTo("jobs", RIG.destination("one", "paused: true"), RIG.destination("two", "paused: true"));
        List<String> events = IntStream.range(0, 6)
                .mapToObj(n -> Rig.accepted(gateway.post(
                        "/in/jobs",
                        "{\"n\": %d, \"kind\": \"%s\"}".formatted(n, n % 2 == 0 ? "even" : "odd"),
                        "Content-Type",
                        "application/json")))
                .toList();

        assertThat(gateway.api("POST", "/bridges/jobs/destinations/one/reset-breaker", "")
                        .field("waiting"))
                .isEqualTo("6");
        assertThat(run("/cancellations", "{'q': 'odd', 'per_second': 25}", "cancelled"))
                .isEqualTo(6);
        assertThat(run("/cancellations", "{'ids': ['" + events.get(0) + "'], 'destination': 'two'}", "cancelled"))
                .isEqualTo(1);
        assertThat(run(
                        "/retries",
                        "{'bridge': 'jobs', 'delivery_status': 'cancelled', 'filter': {'body.n': 3}}",
                        "replayed"))
                .isEqualTo(2);
        assertThat(Rig.column(
                        gateway.get("/deliveries?bridge=jobs&status=cancelled").path("data"), "event_id"))
                .containsExactly(events.get(5), events.get(5), events.get(1), events.get(1), events.get(0));

        String replay =
                gateway.api("POST", "/events/" + events.get(2) + "/replay", "").field("id");
        assertThat(gateway.get("/events/count?bridge=jobs&replayable=true")
                        .path("count")
                        .asInt())
                .isEqualTo(6);
        assertThat(run("/replays", "{'ids': ['" + replay + "']}", "replayed")).isEqualTo(1);
        assertThat(run("/erasures", "{'ids': ['" + events.get(4) + "']}", "erased"))
                .isEqualTo(1);
        assertThat(gateway.api("POST", "/replays", "{\"ids\": null}").status()).isEqualTo(422);
        for (String wrong : List.of("{'ids': []}", "{'bridge': null}", "{'delivery_status': 'delivered'}")) {
            assertThat(gateway.api("POST", "/cancellations", wrong.replace('\'', '"'))
                            .status())
                    .as(wrong)
                    .isEqualTo(422);
        }
    }

    @Test
    void aRejectedRequestIsCheckedAgainWithItsSignature() {
        String bridge = "source: {provider: github, secret: %s}";
        RIG.define("signed", bridge.formatted("an-old-secret"));
        // The example in GitHub's guide to validating deliveries.
        String signature = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";
        gateway.post("/in/signed", "Hello, World!", "X-Hub-Signature-256", signature);
        gateway.post("/in/signed", "Hello, forger!", "X-Hub-Signature-256", signature);
        JsonNode rejected =
                Eventually.get(() -> gateway.get("/events?bridge=signed").path("data"), found -> found.size() == 2);
        String forged = "/events/" + rejected.at("/0/id").asText() + "/recheck";
        String genuine = "/events/" + rejected.at("/1/id").asText() + "/recheck";
        assertThat(gateway.get(genuine).path("reason").asText()).contains("signature");

        RIG.define("signed", bridge.formatted("\"It's a Secret to Everybody\""));

        assertThat(gateway.get(genuine).path("passes").asBoolean()).isTrue();
        assertThat(gateway.get(forged).path("passes").asBoolean()).isFalse();
        assertThat(run("/recoveries", "{'q': 'forger'}", "recovered")).isZero();
        assertThat(run("/recoveries", "{'bridge': 'signed', 'filter': {'method': 'PUT'}}", "scanned"))
                .isZero();
        assertThat(run("/recoveries", "{'ids': ['" + rejected.at("/1/id").asText() + "']}", "recovered"))
                .isEqualTo(1);
        assertThat(gateway.get(genuine).path("sent_before").asBoolean()).isTrue();
    }

    private int run(String path, String search, String count) {
        Reply started = gateway.api("POST", path, search.replace('\'', '"'));
        assertThat(started.status()).as(started.toString()).isEqualTo(201);
        return Eventually.get(
                        () -> gateway.get(path + "/" + started.field("id")),
                        job -> job.path("status").asText().equals("done"))
                .path(count)
                .asInt(-1);
    }

    private static long sum(JsonNode bars, String field) {
        return bars.valueStream().mapToLong(bar -> bar.path(field).asLong()).sum();
    }

    private static Map<String, String> texts(JsonNode object) {
        return object.propertyStream()
                .collect(Collectors.toMap(
                        Map.Entry::getKey, field -> field.getValue().asText()));
    }
}
