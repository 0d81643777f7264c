package io.sluice.gateway;

import static io.sluice.gateway.harness.Collector.newTraceId;
import static io.sluice.gateway.harness.Collector.sampled;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.opentelemetry.proto.trace.v1.Span.SpanKind;
import io.sluice.gateway.cli.Commands;
import io.sluice.gateway.harness.Collector;
import io.sluice.gateway.harness.Collector.Seen;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Hmac;
import io.sluice.gateway.harness.Relay;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestDatabase;
import io.sluice.gateway.harness.TestGateway;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.util.List;
import java.util.Optional;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Traces, as a collector and a destination see them. */
class TracesTest {
    private static final String BRIDGES = """
            bridges:
              - name: shop
                source: {auth: none}
                destinations: {name: app, url: $APP/flaky, retry_delay: 10ms}
              - name: plain
                source: {auth: none}
                destinations:
                  - {name: raw, url: $APP/plain/raw}
                  - {name: wrapped, url: $APP/plain/wrapped, format: envelope}
                  - {name: outside, url: $APP/plain/outside, drop_headers: [trace*]}
              - name: private
                source: {auth: {type: bearer, token: hush-token}}
                destinations:
                  - name: app
                    url: $APP/hush-path?key=hush-query
                    headers: {Authorization: Bearer hush-header}
                    forward_path: true
                    max_retries: 0
                  - {name: broken, url: $APP/never, max_retries: 0, transform: {jsonata: '$error(body.card)'}}
              - name: batched
                source: {auth: none}
                destinations: {name: app, url: $APP/batched, batch: {max_events: 3, max_wait: 15m}}
              - name: doomed
                source: {auth: none}
                destinations:
                  - {name: app, url: $APP/gone, dead_letter: archive}
                  - {name: archive, url: $APP/archive, enabled: false}
              - {name: pulled, source: {auth: none}, destinations: {name: worker, type: pull}}
              - {name: split, source: {auth: none, split: body}, destinations: {name: app, url: $APP/split}}
              - {name: held, source: {auth: none}, destinations: {name: app, url: $APP/held, paused: $PAUSED}}
              - name: mended
                source: {auth: {type: hmac, header: X-Sig, secret: $SECRET}}
                destinations: {name: app, url: $APP/mended}
            """;

    private static Collector collector;
    private static Sink app;
    private static TestDatabase database;
    private static Relay network;
    private static TestGateway gateway;

    @BeforeAll
    static void start() {
        collector = new Collector();
        app = new Sink();
        database = TestDatabase.create();
        network = new Relay(database.port());
        gateway = new TestGateway(database, firstNode("an-old-secret"), collector.environment());
    }

    @AfterAll
    static void stop() {
        gateway.close();
        network.close();
        app.close();
        collector.close();
    }

    @Test
    void oneTraceLeadsFromTheSenderThroughTheCommitToEveryAttemptAndOnToTheDestination() {
        app.answer(
                "/flaky",
                (got, request) -> request.response()
                        .setStatusCode(got.header("Sluice-Attempt").equals("1") ? 503 : 204)
                        .end());
        String trace = newTraceId();
        String event =
                Rig.accepted(gateway.post("/in/shop", "{}", "traceparent", sampled(trace), "tracestate", "rojo=1"));

        List<Seen> spans = collector.await(trace, 4);

        assertThat(spans).map(Seen::name).containsExactly("POST /in/shop", "commit", "POST", "POST");
        assertThat(spans)
                .map(Seen::parentId)
                .containsExactly(
                        Collector.SENDERS_SPAN,
                        spans.get(0).id(),
                        spans.get(1).id(),
                        spans.get(1).id());
        assertThat(spans)
                .map(seen -> seen.span().getKind())
                .containsExactly(
                        SpanKind.SPAN_KIND_SERVER,
                        SpanKind.SPAN_KIND_INTERNAL,
                        SpanKind.SPAN_KIND_CLIENT,
                        SpanKind.SPAN_KIND_CLIENT);
        assertThat(spans).map(Seen::failed).containsExactly(false, false, true, false);
        assertThat(spans)
                .allSatisfy(seen -> assertThat(seen.attributes())
                        .containsEntry("sluice.bridge", "shop")
                        .containsEntry("sluice.event.id", event));
        assertThat(spans.get(0).resource())
                .containsEntry("service.name", "sluice")
                .containsKeys("service.version", "service.instance.id");
        assertThat(spans.get(0).attributes())
                .containsEntry("http.request.method", "POST")
                .containsEntry("http.route", "/in/shop")
                .containsEntry("http.response.status_code", 200)
                .containsEntry("client.address", "127.0.0.1");
        assertThat(spans.get(2).attributes())
                .containsEntry("error.type", "503")
                .containsEntry("server.address", "127.0.0.1")
                .containsEntry("url.full", app.url("/"))
                .containsEntry("sluice.delivery.status", "pending");
        assertThat(spans.get(3).attributes())
                .containsEntry("http.response.status_code", 204)
                .containsEntry("http.request.resend_count", 1)
                .containsEntry("sluice.delivery.status", "delivered");
        assertThat(app.at("/flaky"))
                .allSatisfy(
                        got -> assertThat(got.headers().getAll("tracestate")).containsExactly("rojo=1"))
                .flatMap(got -> got.headers().getAll("traceparent"))
                .containsExactly(spans.get(2).traceparent(), spans.get(3).traceparent());
        assertThat(gateway.awaitDelivery(event, "delivered")
                        .at("/attempts/1/http/request_headers/traceparent")
                        .asText())
                .isEqualTo(spans.get(3).traceparent());
        assertThat(traceOf(event)).isEqualTo(trace);
        assertThat(shownByTheCommand(event)).containsPattern("Trace +" + trace);
    }

    @Test
    void anEventThatIsNotSampledStoresNothingAndKeepsItsSendersHeader() {
        String trace = newTraceId();
        String header = "00-" + trace + "-" + Collector.SENDERS_SPAN + "-00";
        String event = Rig.accepted(gateway.post("/in/plain", "{}", "traceparent", header));

        assertThat(arrived("/plain/raw", event).header("traceparent")).isEqualTo(header);
        assertThat(arrived("/plain/wrapped", event).header("traceparent")).isNull();
        assertThat(gateway.event(event).path("trace_id").isNull()).isTrue();
        collector.await(send("plain"), 5);
        assertThat(collector.spans(trace)).isEmpty();
    }

    @Test
    void aMalformedHeaderBeginsANewTraceWhichEveryFormatCarriesUnlessItIsDropped() {
        String event = Rig.accepted(gateway.post("/in/plain", "{}", "traceparent", "00-zz", "tracestate", "rojo=1"));

        List<Seen> spans = collector.await(traceOf(event), 5);

        assertThat(spans.get(0).parentId()).isEmpty();
        for (String name : List.of("raw", "wrapped")) {
            Sink.Received got = arrived("/plain/" + name, event);
            assertThat(got.headers().getAll("traceparent"))
                    .containsExactly(to(name, spans).traceparent());
            assertThat(got.header("tracestate")).isNull();
        }
        assertThat(arrived("/plain/outside", event).header("traceparent")).isNull();
    }

    @Test
    void noBodyCredentialOrErrorTextIsInASpan() {
        app.answer(
                "/hush-path/hush-suffix",
                (got, request) -> request.response()
                        .setStatusCode(302)
                        .putHeader("Location", "/hush-location")
                        .end("hush-reply"));
        String accepted = newTraceId();
        String refused = newTraceId();
        String path = "/in/private/hush-suffix?token=hush-parameter";
        String body = "{\"card\": \"hush-card\"}";
        String event = Rig.accepted(
                gateway.post(path, body, "traceparent", sampled(accepted), "Authorization", "Bearer hush-token"));
        gateway.send("HUSH", path, new byte[0], "traceparent", sampled(refused), "Authorization", "Bearer hush-wrong");

        List<Seen> spans = collector.await(accepted, 4);
        Seen refusal = collector.await(refused, 1).get(0);

        Eventually.check(() ->
                assertThat(gateway.event(event).path("deliveries").toString()).contains("hush-location"));
        assertThat(collector.everything()).doesNotContainIgnoringCase("hush");
        assertThat(to("app", spans).attributes()).containsEntry("error.type", "302");
        assertThat(to("broken", spans).attributes())
                .containsEntry("error.type", "not_sent")
                .doesNotContainKey("server.address");
        assertThat(refusal.name()).isEqualTo("HTTP /in/private");
        assertThat(refusal.attributes())
                .containsEntry("http.request.method", "_OTHER")
                .containsEntry("http.response.status_code", 401);
        assertThat(refusal.failed()).isFalse();
    }

    @Test
    void aBatchIsLinkedWithTheAttemptOfEachSampledEvent() {
        gateway.post("/in/batched", "{}", "traceparent", "00-" + newTraceId() + "-" + Collector.SENDERS_SPAN + "-00");
        String first = send("batched");
        String second = send("batched");

        List<Seen> spans = collector.await(first, 4);
        List<Seen> attempts = List.of(spans.get(2), collector.await(second, 3).get(2));
        Seen request = spans.get(3);

        assertThat(request.name()).isEqualTo("POST");
        assertThat(request.parentId()).isEqualTo(attempts.get(0).id());
        assertThat(request.attributes()).containsEntry("sluice.batch.size", 3);
        assertThat(request.linkedIds())
                .isEqualTo(attempts.stream().map(Seen::id).toList());
        assertThat(attempts).allSatisfy(attempt -> {
            assertThat(attempt.linkedIds()).containsExactly(request.id());
            assertThat(attempt.attributes()).containsEntry("sluice.delivery.status", "delivered");
        });
        assertThat(app.at("/batched")).map(got -> got.header("traceparent")).containsExactly(request.traceparent());
    }

    @Test
    void aDeadLetterAndTheItemsOfARequestStayInItsTrace() {
        app.answer("/gone", 410);
        List<Seen> spans = collector.await(send("doomed"), 4);

        assertThat(to("archive", spans).attributes())
                .containsEntry(
                        "sluice.delivery.dead_letter_of",
                        to("app", spans).attributes().get("sluice.delivery.id"));
        assertThat(app.at("/archive").get(0).header("traceparent"))
                .isEqualTo(to("archive", spans).traceparent());

        String trace = newTraceId();
        JsonNode items = gateway.post("/in/split", "[1, 2]", "traceparent", sampled(trace))
                .json()
                .path("events");
        assertThat(collector.await(trace, 4).get(0).attributes()).containsEntry("sluice.event.count", 2);
        assertThat(Rig.column(items, "id")).map(TracesTest::traceOf).containsExactly(trace, trace);
    }

    @Test
    void aReplayHasATraceOfItsOwnThatLinksToTheOriginal() {
        String original = send("plain");
        Seen commit = collector.await(original, 5).get(1);

        String trace = gateway.api("POST", "/events/" + commit.attributes().get("sluice.event.id") + "/replay", "{}")
                .field("trace_id");

        assertThat(trace).isNotEqualTo(original);
        assertThat(Rig.column(gateway.get("/events?anywhere=" + trace).path("data"), "trace_id"))
                .containsExactly(trace);
        List<Seen> spans = collector.await(trace, 5);
        assertThat(spans).map(Seen::name).containsExactly("replay", "commit", "POST", "POST", "POST");
        assertThat(spans.get(0).linkedIds()).containsExactly(commit.id());
    }

    @Test
    void aRecoveredRequestIsDeliveredInTheTraceInWhichItWasRejected() {
        String trace = newTraceId();
        Reply refused = gateway.post(
                "/in/mended", "{}", "traceparent", sampled(trace), "X-Sig", Hmac.sha256Hex("a-new-secret", "{}"));
        assertThat(refused.status()).isEqualTo(401);
        Eventually.get(
                () -> gateway.get("/events?bridge=mended")
                        .at("/data/0/trace_id")
                        .asText(),
                trace::equals);

        gateway.reload(firstNode("a-new-secret"));
        Reply job = gateway.api("POST", "/recoveries", "{\"bridge\": \"mended\", \"from\": \"2020-01-01T00:00:00Z\"}");

        assertThat(job.status()).as(job.text()).isBetween(200, 202);
        List<Seen> spans = collector.await(trace, 2);
        assertThat(spans.get(1).parentId()).isEqualTo(spans.get(0).id());
        assertThat(app.at("/mended").get(0).header("traceparent"))
                .isEqualTo(spans.get(1).traceparent());
    }

    @Test
    void aTraceOutlastsTheSpoolAndGoesOnAtAnotherNode() {
        network.cut();
        Eventually.get(() -> gateway.metric("sluice_database_up"), up -> up == 0);
        String held = send("held");
        String pulled = send("pulled");
        network.mend();
        Eventually.get(
                () -> gateway.metric("sluice_spooling") == 0 && gateway.metric("sluice_database_up") == 1,
                drained -> drained);
        String worker = "/bridges/pulled/destinations/worker";
        JsonNode item = Eventually.get(
                () -> gateway.api("POST", worker + "/pull", "{}").json().at("/data/0"), JsonNode::isObject);

        try (TestGateway other = new TestGateway(
                database, bridges("false", "a-secret"), collector.environment("OTEL_SERVICE_NAME", "second"))) {
            other.api("POST", worker + "/nack", "{\"reason\": \"hush\", \"receipts\": [" + item.path("receipt") + "]}");

            List<Seen> sent = collector.await(held, 3);
            assertThat(sent.get(1).attributes()).containsEntry("sluice.commit.store", "spool");
            assertThat(sent.get(2).parentId()).isEqualTo(sent.get(1).id());
            assertThat(sent)
                    .map(seen -> seen.resource().get("service.name"))
                    .containsExactly("sluice", "sluice", "second");
            assertThat(app.at("/held").get(0).header("traceparent"))
                    .isEqualTo(sent.get(2).traceparent());

            List<Seen> fetched = collector.await(pulled, 4);
            assertThat(fetched).map(Seen::name).containsExactly("POST /in/pulled", "commit", "send", "settle");
            assertThat(item.at("/headers/traceparent").asText())
                    .isEqualTo(fetched.get(2).traceparent());
            assertThat(fetched.get(3).parentId()).isEqualTo(fetched.get(2).id());
            assertThat(fetched.get(3).attributes()).containsEntry("error.type", "refused");
            assertThat(collector.everything()).doesNotContain("hush");
        }
    }

    private static String firstNode(String secret) {
        return "postgres: {url: '%s'}\nspool: {enabled: true}\n%s"
                .formatted(database.urlThrough(network.port()), bridges("true", secret));
    }

    private static String bridges(String paused, String secret) {
        return BRIDGES.replace("$APP", app.url("")).replace("$PAUSED", paused).replace("$SECRET", secret);
    }

    /** Gives the id of its trace. */
    private static String send(String bridge) {
        String trace = newTraceId();
        Rig.accepted(gateway.post("/in/" + bridge, "{}", "traceparent", sampled(trace)));
        return trace;
    }

    private static String traceOf(String event) {
        return gateway.event(event).path("trace_id").asText();
    }

    private static Seen to(String destination, List<Seen> spans) {
        return spans.stream()
                .filter(seen -> destination.equals(seen.attributes().get("sluice.destination")))
                .findFirst()
                .orElseThrow();
    }

    private static Sink.Received arrived(String path, String event) {
        return Eventually.get(
                        () -> app.at(path).stream()
                                .filter(got -> event.equals(got.header("Sluice-Event-Id")))
                                .findFirst(),
                        Optional::isPresent)
                .orElseThrow();
    }

    private static String shownByTheCommand(String event) {
        StringWriter out = new StringWriter();
        Commands.all()
                .setOut(new PrintWriter(out))
                .execute("events", "show", event, "--config", gateway.file().toString());
        return out.toString();
    }
}
