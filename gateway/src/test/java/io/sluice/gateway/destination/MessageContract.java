package io.sluice.gateway.destination;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.harness.Collector;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Relay;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.TestDatabase;
import io.sluice.gateway.harness.TestGateway;
import io.sluice.gateway.harness.Texts;
import io.sluice.verifiers.ExactJson;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;

/** The contract for a broker, a queue or a bucket. Its server is a real one, and a relay in front of it makes the faults. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
public abstract class MessageContract extends DestinationContract {
    /** What a consumer finds. */
    public record Stored(byte[] body, Map<String, String> headers) {
        public Stored {
            Map<String, String> anyCase = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
            anyCase.putAll(headers);
            headers = anyCase;
        }

        public String text() {
            return new String(body, UTF_8);
        }
    }

    private static final AtomicInteger PLACES = new AtomicInteger();

    /** The name of this test's own topic, queue or the like, and of its bridge. */
    protected String place;

    protected TestGateway gateway;
    private Relay relay;
    private Collector collector;

    /** Starts the server, or skips the tests. Gives a relay to it. */
    protected abstract Relay startServer() throws Exception;

    protected abstract void stopServer();

    protected abstract void createPlace() throws Exception;

    protected abstract int directPort();

    /** The destination's type, address, credentials and place. */
    protected abstract String settingsFor(int port);

    /** Oldest first. */
    protected abstract List<Stored> stored();

    /** One of the server's credentials. */
    protected abstract String password();

    /** An event that the destination can never take. */
    protected String hopelessEvent() {
        return "{\"text\": \"" + "x".repeat(1_100_000) + "\"}";
    }

    @BeforeAll
    void start() throws Exception {
        relay = startServer();
        collector = new Collector();
        gateway = new TestGateway(
                TestDatabase.create(),
                "bridges: []",
                collector.environment("OTEL_TRACES_SAMPLER", "parentbased_always_off"));
    }

    @AfterAll
    void stopAll() {
        if (gateway != null) {
            gateway.close();
            collector.close();
            stopServer();
        }
    }

    @Override
    protected final void prepareServer() throws Exception {
        relay.mend();
        place = "place-" + PLACES.incrementAndGet();
        createPlace();
    }

    @Override
    protected final String settings(int variant) {
        return settingsFor(variant == 1 ? relay.port() : directPort());
    }

    @Override
    protected final List<byte[]> received() {
        return stored().stream().map(Stored::body).toList();
    }

    @Override
    protected final String arrange(Answer answer) {
        if (answer == Answer.HOLD) {
            relay.freeze();
        } else {
            relay.cut();
        }
        return answer.event();
    }

    @Override
    protected final void awaitHeld() {
        Eventually.get(relay::openConnections, open -> open > 0);
    }

    @Override
    protected final void release() {
        relay.mend();
    }

    /** Makes it the one destination of this test's bridge. */
    protected final void deliverTo(String settings) {
        gateway.reload(
                "bridges: {name: %s, source: {auth: none}, destinations: {name: d, %s}}".formatted(place, settings));
    }

    protected final String post(String body, String... headers) {
        return Rig.accepted(gateway.post("/in/" + place, body, headers));
    }

    protected final Stored deliver(String body, String... headers) {
        JsonNode delivery = gateway.awaitDelivery(post(body, headers), "delivered");
        return stored().stream()
                .filter(one -> one.headers()
                        .get("Sluice-Delivery-Id")
                        .equals(delivery.path("id").asText()))
                .findFirst()
                .orElseThrow();
    }

    /** Why an event fails at a destination that has no retries. */
    protected final String errorAt(String settings) {
        deliverTo(settings + ", max_retries: 0");
        return gateway.awaitDelivery(post("{}"), "failed")
                .at("/attempts/0/error")
                .asText();
    }

    /** The same for a bridge that is created through the API. */
    protected final String errorAtStored(String settings, String allowed) {
        gateway.reload("{bridges: [], outbound: {allow: [" + allowed + "]}}");
        gateway.api("DELETE", "/bridges/stored-" + place, "");
        Reply made = gateway.api(
                "POST",
                "/bridges",
                Texts.yamlAsJson(
                        "{name: stored-%s, source: {auth: none}, destinations: [{name: d, max_retries: 0, %s}]}"
                                .formatted(place, settings)));
        assertThat(made.status()).as(made.text()).isEqualTo(201);
        assertThat(made.text()).doesNotContain(password());
        String id = gateway.event(Rig.accepted(gateway.post("/in/stored-" + place, "{}")))
                .at("/deliveries/0/id")
                .asText();
        return Eventually.get(
                        () -> gateway.get("/deliveries/" + id),
                        delivery -> !delivery.path("status").asText().equals("pending"))
                .at("/attempts/0/error")
                .textValue();
    }

    @Test
    void aConsumerGetsEveryByteAndTheHeaders() {
        deliverTo(settings(2) + ", headers: {X-Team: billing, X-Pin: a1}, drop_headers: [X-Internal-*]");
        byte[] body = new byte[256];
        IntStream.range(0, body.length).forEach(value -> body[value] = (byte) value);

        String event = Rig.accepted(gateway.send(
                "POST",
                "/in/" + place,
                body,
                "Content-Type",
                "application/octet-stream",
                "X-Shop",
                "north",
                "X-Internal-User",
                "7",
                "Sluice-Attempt",
                "9"));
        JsonNode delivery = gateway.awaitDelivery(event, "delivered");

        assertThat(stored()).singleElement().satisfies(message -> {
            assertThat(message.body()).isEqualTo(body);
            assertThat(message.headers())
                    .containsEntry("Sluice-Event-Id", event)
                    .containsEntry("Sluice-Delivery-Id", delivery.path("id").asText())
                    .containsEntry("Sluice-Attempt", "1")
                    .containsEntry("Content-Type", "application/octet-stream")
                    .containsEntry("X-Shop", "north")
                    .containsEntry("X-Team", "billing")
                    .doesNotContainKey("X-Internal-User");
        });
        JsonNode recorded = delivery.at("/attempts/0/request");
        assertThat(recorded.path("url").asText()).contains(place, ":" + directPort());
        assertThat(Stream.of("sluice-event-id", "x-shop", "x-team", "x-pin", "x-internal-user"))
                .extracting(name -> recorded.path("headers").path(name).asText())
                .containsExactly(event, "north", "[redacted]", "[redacted]", "");
        assertThat(recorded.toString()).doesNotContain(password());
    }

    @Test
    void aConsumerGetsTheSpanOfTheAttemptInTheSendersTrace() {
        deliverTo(settings(2));
        String trace = Collector.newTraceId();

        Stored message = deliver("{}", "traceparent", Collector.sampled(trace), "tracestate", "rojo=1");

        Collector.Seen attempt = collector.await(trace, 3).get(2);
        assertThat(message.headers())
                .containsEntry("traceparent", attempt.traceparent())
                .containsEntry("tracestate", "rojo=1");
        assertThat(attempt.attributes())
                .containsEntry("server.port", directPort())
                .containsEntry("sluice.delivery.status", "delivered");
        assertThat(attempt.name()).isIn("send " + place, "S3.PutObject");
        assertThat(collector.everything()).doesNotContain(password());
    }

    @Test
    void aDryRunNamesWhatTheProtocolDoes() {
        deliverTo(settings(2));
        Map<String, String> verbs = Map.of(
                "kafka", "PRODUCE", "amqp", "PUBLISH", "nats", "PUBLISH", "redis", "XADD", "sqs", "SEND", "s3", "PUT");
        String type = settings(2).replaceFirst("(?s).*type: (\\w+).*", "$1");

        JsonNode shown = gateway.api("POST", "/bridges/" + place + "/test", "{\"body\": {}}")
                .json();

        assertThat(shown.at("/destinations/0/request/method").asText()).isEqualTo(verbs.get(type));
    }

    @Test
    void aTransformAndAFormatApply() {
        deliverTo(settings(2) + ", format: envelope, transform: {fields: {order: body.id}}");

        JsonNode envelope = ExactJson.parse(deliver("{\"id\": 7, \"other\": 1}").body());

        assertThat(envelope.path("payload").toString()).isEqualTo("{\"order\":7}");
        assertThat(envelope.path("bridge").asText()).isEqualTo(place);
    }

    @Test
    void anEventThatCanNeverBeTakenFailsAtOnceAndAlone() {
        deliverTo(settings(2) + ", paused: true");
        String before = post("{\"n\": 1}");
        String hopeless = post(hopelessEvent());
        String after = post("{\"n\": 2}");

        deliverTo(settings(2));

        JsonNode failed = gateway.awaitDelivery(hopeless, "failed");
        assertThat(failed.path("attempt_count").asInt()).isOne();
        assertThat(failed.at("/attempts/0/error").asText()).containsPattern("large|at most");
        Stream.of(before, after)
                .forEach(event -> assertThat(gateway.awaitDelivery(event, "delivered")
                                .path("attempt_count")
                                .asInt())
                        .isOne());
    }

    @Test
    void itRecoversFromAnOutageAtTheStartAndFromALaterOneInOrder() {
        relay.cut();
        deliverTo(
                settings(1)
                        + ", order_by: body.key, timeout: 1s, max_retries: 50, retry_delay: 100ms, retry_max_delay: 100ms, breaker: {cool_down: 200ms}");
        List<String> sent = new ArrayList<>();
        for (int outage = 0; outage < 2; outage++) {
            relay.cut();
            List<String> events = new ArrayList<>();
            for (int i = 0; i < 5; i++) {
                sent.add("{\"key\": \"a\", \"n\": " + sent.size() + "}");
                events.add(post(sent.get(sent.size() - 1)));
            }
            String first = gateway.event(events.get(0)).at("/deliveries/0/id").asText();
            JsonNode failing = Eventually.get(
                    () -> gateway.get("/deliveries/" + first),
                    delivery -> delivery.path("attempt_count").asInt() > 0);
            assertThat(failing.path("status").asText()).isEqualTo("pending");
            assertThat(failing.toString()).doesNotContain(password());
            relay.mend();
            gateway.awaitDelivery(events.get(4), "delivered");
        }

        assertThat(stored().stream().map(Stored::text).distinct()).containsExactlyElementsOf(sent);
    }

    @Test
    protected void aBatchGivesEachEventItsOwnMessage() {
        deliverTo(settings(2) + ", batch: {max_events: 12, max_wait: 5m}");

        List<String> bodies =
                IntStream.range(0, 12).mapToObj(n -> "{\"n\": " + n + "}").toList();
        bodies.stream().map(this::post).toList().forEach(event -> gateway.awaitDelivery(event, "delivered"));

        assertThat(stored()).extracting(Stored::text).containsExactlyInAnyOrderElementsOf(bodies);
    }

    @Test
    void aDryRunShowsTheMessageAndNoCredential() {
        JsonNode dryRun = publishers.dryRun(Answer.ACCEPT.event());

        assertThat(dryRun.at("/request/url").asText()).contains(place);
        assertThat(dryRun.at("/request/body").asText()).isEqualTo(Answer.ACCEPT.event());
        assertThat(dryRun.at("/request/headers/x-shop").asText()).isEqualTo("north");
        assertThat(dryRun.toString()).doesNotContain(password());
        assertThat(stored()).isEmpty();
    }

    @Test
    void aPreviewNeedsNoCredential() {
        deliverTo(settings(2));
        deliver("{}");
        ObjectNode edited = gateway.get("/bridges/" + place).deepCopy();
        ((ObjectNode) edited.findPath("destinations")).put("format", "envelope");

        Reply preview = gateway.api("POST", "/bridges/" + place + "/preview", edited.toString());

        assertThat(preview.json().at("/summary/d/reshaped").asInt())
                .as(preview.text())
                .isOne();
        assertThat(preview.text()).doesNotContain(password());
    }

    @Test
    void theGuardKeepsAStoredBridgeAwayUntilTheAddressIsAllowed() {
        assertThat(errorAtStored(settings(2), "")).contains("refused by the outbound guard");
        assertThat(stored()).isEmpty();

        assertThat(errorAtStored(settings(2), "127.0.0.1")).isNull();

        gateway.reload("bridges: []");
        assertThat(gateway.awaitDelivery(Rig.accepted(gateway.post("/in/stored-" + place, "{}")), "failed")
                        .toString())
                .contains("refused by the outbound guard");
        assertThat(stored()).hasSize(1);
    }
}
