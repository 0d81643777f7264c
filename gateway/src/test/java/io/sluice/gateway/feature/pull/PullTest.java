package io.sluice.gateway.feature.pull;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Needs;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.TestGateway;
import io.sluice.router.Json;
import io.sluice.verifiers.ExactJson;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.TimeUnit;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class PullTest {
    private static final String QUICK = "retry_delay: 1ms, retry_max_delay: 1ms";
    private static final String BRIDGES = Stream.of(
                    "plain: ",
                    "waiting: ",
                    "keys: ",
                    "crash: " + QUICK,
                    "worker: " + QUICK,
                    "gone: ",
                    "large: ",
                    "cancelled: ",
                    "paused: paused: true",
                    "retried: max_retries: 2, dead_letter: letters, " + QUICK,
                    "ordered: order_by: body.key, " + QUICK,
                    "shaped: transform: {jmespath: 'abs(n)'}, retry_delay: 1h",
                    "debounced: debounce: {key: body.key, window: 1h}")
            .map(line -> line.split(": ", 2))
            .map(parts ->
                    "{name: %s, source: {auth: none}, destinations: [{name: d, type: pull, %s}, {name: letters, type: pull, enabled: false}, {name: web, url: 'http://127.0.0.1:1', enabled: false}]}"
                            .formatted(parts[0], parts[1]))
            .collect(Collectors.joining(", ", "bridges: [", "]"));

    private static TestGateway node;
    private static TestGateway other;

    @BeforeAll
    static void start() {
        node = new TestGateway(BRIDGES);
        other = new TestGateway(node.database(), BRIDGES);
    }

    @AfterAll
    static void stop() {
        other.close();
        node.close();
    }

    @Test
    void whatIsPulledIsExactAndIsDeliveredOnlyWhenAnyNodeHasItsAcknowledgement() {
        String text = post("plain", "{ \"name\" : \"Zo\u00eb\" }");
        Rig.accepted(node.send("POST", "/in/plain", new byte[] {0, -1, 2}, "X-Shop", "north"));
        assertThat(delivery(text).path("reason").asText()).contains("waits for a consumer");

        JsonNode items = pull(node, "plain", "{}");

        assertThat(items).hasSize(2);
        assertThat(items.at("/0/body").asText()).isEqualTo("{ \"name\" : \"Zo\u00eb\" }");
        assertThat(items.at("/0/id").asText())
                .isEqualTo(delivery(text).path("id").asText());
        assertThat(items.at("/0/headers/Sluice-Event-Id").asText()).isEqualTo(text);
        assertThat(items.at("/1/body_base64").asText()).isEqualTo("AP8C");
        assertThat(items.at("/1/headers/X-Shop").asText()).isEqualTo("north");
        assertThat(delivery(text).path("reason").asText()).contains("must acknowledge it by");
        assertThat(pull(other, "plain", "{\"wait\": 0}")).isEmpty();

        assertThat(settle(other, "plain", "ack", items).path("accepted").asInt())
                .isEqualTo(2);
        assertThat(delivery(text).path("status").asText()).isEqualTo("delivered");
        assertThat(settle(node, "plain", "nack", items).path("stale")).hasSize(2);
        assertThat(delivery(text).path("attempts")).hasSize(1);
    }

    @Test
    void aLongPollIsAnsweredByAnEventThatComesToEitherNode() {
        for (TestGateway receiving : List.of(node, other)) {
            CompletableFuture<JsonNode> waiting = CompletableFuture.supplyAsync(
                    () -> pull(node, "waiting", "{\"wait\": \"50s\", \"lease\": \"1h\"}"));
            assertThat(pull(node, "waiting", "{\"wait\": \"200ms\"}")).isEmpty();

            String event = Rig.accepted(receiving.post("/in/waiting", "{}"));

            assertThat(waiting.join().at("/0/headers/Sluice-Event-Id").asText()).isEqualTo(event);
        }
    }

    @Test
    void aNackAndALeaseThatRunsOutAreFailedAttemptsThatEndInADeadLetter() {
        String event = post("retried", "{}");
        JsonNode first = pull(node, "retried", "{\"lease\": \"100ms\"}");

        JsonNode second = pull(other, "retried", "{}");
        assertThat(second.at("/0/attempt").asInt()).isEqualTo(2);
        assertThat(settle(node, "retried", "ack", first).path("accepted").asInt())
                .isZero();
        call(node, "retried", "nack", "{\"receipts\": [" + second.at("/0/receipt") + "], \"reason\": \"no stock\"}");
        settle(node, "retried", "nack", pull(node, "retried", "{}"));

        assertThat(Rig.column(node.awaitDelivery(event, "failed").path("attempts"), "error"))
                .containsExactly(
                        "the consumer's lease ran out before it acknowledged the delivery",
                        "the consumer gave it back: no stock",
                        "the consumer gave it back");
        assertThat(node.api("POST", "/bridges/retried/destinations/letters/pull", "")
                        .json()
                        .at("/data/0/headers/Sluice-Failed-Destination")
                        .asText())
                .isEqualTo("d");
    }

    @Test
    void aKeyEndsWithItsBridgeAndItsWaitingPullIsCutOff() {
        node.api(
                "POST",
                "/bridges",
                "{\"name\": \"brief\", \"source\": {\"auth\": \"none\"}, \"destinations\": [{\"name\": \"d\", \"type\": \"pull\"}]}");
        Reply key =
                node.api("POST", "/keys", "{\"role\": \"consumer\", \"bridge\": \"brief\", \"destination\": \"d\"}");
        Client consumer = node.as(key.field("key"));
        CompletableFuture<Reply> waiting = CompletableFuture.supplyAsync(
                () -> consumer.api("POST", "/bridges/brief/destinations/d/pull", "{\"wait\": \"50s\"}"));
        Eventually.check(() -> assertThat(node.database()
                        .sql("SELECT id FROM api_keys WHERE bridge = 'brief' AND last_used_at IS NOT NULL"))
                .hasSize(1));

        assertThat(node.api("DELETE", "/bridges/brief", "").status()).isEqualTo(204);

        // It is refused instead if the bridge went before it had begun to wait.
        assertThat(waiting.handle((reply, closed) -> closed != null || reply.status() >= 400)
                        .join())
                .isTrue();
        assertThat(consumer.api("POST", "/bridges/brief/destinations/d/pull", "")
                        .status())
                .isEqualTo(401);
    }

    @Test
    void theExampleWorkerTakesNothingWithoutACommand() throws Exception {
        Process worker = new ProcessBuilder("../examples/pull-worker.sh", "http://127.0.0.1:1").start();

        assertThat(new String(worker.getErrorStream().readAllBytes(), UTF_8)).startsWith("usage:");
        assertThat(worker.waitFor()).isEqualTo(2);
    }

    @Test
    void consumersOnTwoNodesGetEachKeyInOrderAndNoDeliveryTwice() {
        int count = 60;
        IntStream.range(0, count).forEach(n -> post("ordered", "{\"key\": " + n % 4 + ", \"n\": " + n + "}"));
        List<Integer> done = new CopyOnWriteArrayList<>();
        ExecutorService consumers = Executors.newCachedThreadPool();

        Stream.of(node, other, node, other)
                .map(at -> CompletableFuture.runAsync(
                                () -> {
                                    while (done.size() < count
                                            && !Thread.currentThread().isInterrupted()) {
                                        for (JsonNode item : pull(
                                                at,
                                                "ordered",
                                                "{\"max\": 2, \"wait\": \"100ms\", \"lease\": \"1h\"}")) {
                                            int n = ExactJson.parse(item.path("body")
                                                            .asText()
                                                            .getBytes(UTF_8))
                                                    .path("n")
                                                    .asInt();
                                            boolean fails = n % 7 == 0
                                                    && item.path("attempt").asInt() == 1;
                                            if (!fails) {
                                                done.add(n);
                                            }
                                            settle(
                                                    at.equals(node) ? other : node,
                                                    "ordered",
                                                    fails ? "nack" : "ack",
                                                    Json.array().add(item));
                                        }
                                    }
                                },
                                consumers)
                        .orTimeout(60, TimeUnit.SECONDS))
                .toList()
                .forEach(CompletableFuture::join);
        consumers.shutdownNow();

        assertThat(done).hasSize(count).doesNotHaveDuplicates();
        IntStream.range(0, 4)
                .forEach(key -> assertThat(
                                done.stream().filter(n -> n % 4 == key).toList())
                        .isSorted());
    }

    @Test
    void aLeaseOutlivesTheNodeThatGaveIt() {
        String event = post("crash", "{}");
        JsonNode items;
        try (TestGateway brief = new TestGateway(node.database(), BRIDGES)) {
            items = pull(brief, "crash", "{\"lease\": \"1h\"}");
        }

        assertThat(pull(node, "crash", "{\"wait\": \"600ms\"}")).isEmpty();
        settle(node, "crash", "ack", items);
        assertThat(delivery(event).path("status").asText()).isEqualTo("delivered");
    }

    @Test
    void aConsumerThatHasHungUpIsGivenNothing() throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), node.adminPort())) {
            socket.getOutputStream()
                    .write(
                            ("POST /api/v1/bridges/gone/destinations/d/pull HTTP/1.1\r\nHost: a\r\nContent-Length: 0\r\nAuthorization: Bearer "
                                            + Client.API_KEY + "\r\n\r\n")
                                    .getBytes(UTF_8));
            pull(node, "gone", "{\"wait\": \"100ms\"}");
        }
        pull(node, "gone", "{\"wait\": \"100ms\"}");

        post("gone", "{}");

        assertThat(pull(node, "gone", "{}").at("/0/attempt").asInt()).isOne();
    }

    @Test
    void aTransformationIsAppliedAndOneThatFailsHoldsUpNoOther() {
        String broken = post("shaped", "{\"n\": \"text\"}");
        String sound = post("shaped", "{\"n\": -4}");

        JsonNode items = pull(node, "shaped", "{}");
        settle(node, "shaped", "ack", items);

        assertThat(Rig.column(items, "body")).containsExactly("4");
        assertThat(delivery(sound).at("/attempts/0/request/body").asText()).isEqualTo("4");
        assertThat(delivery(broken).at("/attempts/0/error").asText()).contains("the transformation failed");
    }

    @Test
    void aReplyIsBoundedInSizeAndStillCarriesTheLargestEvent() {
        Stream.of(5, 3, 3).forEach(megabytes -> post("large", "x".repeat(megabytes << 20)));

        assertThat(Stream.generate(() -> pull(node, "large", "{\"lease\": \"1h\"}"))
                        .limit(3)
                        .map(items -> items.size() + " of "
                                + (items.at("/0/body").asText().length() >> 20)))
                .containsExactly("1 of 5", "1 of 3", "1 of 3");
    }

    @Test
    void whatIsPausedDebouncingOrCancelledIsNotGivenOrAcknowledged() {
        post("paused", "{}");
        post("debounced", "{\"key\": 1}");
        String event = post("cancelled", "{}");
        JsonNode items = pull(node, "cancelled", "{}");

        node.api("POST", "/deliveries/" + items.at("/0/id").asText() + "/cancel", "");

        assertThat(settle(node, "cancelled", "ack", items).path("stale")).hasSize(1);
        assertThat(delivery(event).path("status").asText()).isEqualTo("cancelled");
        Stream.of("paused", "debounced")
                .forEach(bridge ->
                        assertThat(pull(node, bridge, "{\"wait\": 0}")).isEmpty());
    }

    @Test
    void aConsumersKeyCanDoNothingElse() {
        Client consumer = consumerOf("keys");
        post("keys", "{}");
        String foreign = pull(node, "keys", "{}").at("/0/receipt").toString();

        assertThat(node.api("POST", "/bridges/keys/destinations/letters/ack", "{\"receipts\": [" + foreign + "]}")
                        .field("accepted"))
                .isEqualTo("0");
        assertThat(call(consumer, "keys", "ack", "{\"receipts\": [" + foreign + "]}")
                        .field("accepted"))
                .isEqualTo("1");
        List<String> needNoKey = List.of(
                "POST /api/v1/sessions",
                "GET /api/v1/oidc",
                "POST /api/v1/oidc/attempts",
                "POST /api/v1/oidc/sessions");
        assertThat(node.adminRoutes().stream().filter(route -> !needNoKey.contains(route)))
                .hasSizeGreaterThan(80)
                .allSatisfy(route -> {
                    String[] parts = route.replace(":name", "keys")
                            .replace(":destination", "letters")
                            .split(" ");
                    assertThat(Client.exchange(
                                            parts[0],
                                            "http://127.0.0.1:" + node.adminPort() + parts[1],
                                            new byte[0],
                                            "Authorization",
                                            "Bearer " + consumer.key())
                                    .status())
                            .as(route)
                            .isEqualTo(403);
                });
        assertThat(call(consumer, "plain", "pull", "").status()).isEqualTo(403);
        assertThat(call(node.asTenant("default", "viewer"), "keys", "pull", "").status())
                .isEqualTo(403);
        assertThat(call(node.asTenant("acme", "admin"), "keys", "pull", "").status())
                .isEqualTo(404);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
/bridges/keys/destinations/d/pull   | {"max": 1001}                                                   | 422 | from 1 to 1000
/bridges/keys/destinations/d/pull   | {"wait": "2m"}                                                  | 422 | wait
/bridges/keys/destinations/d/pull   | {"leases": "1s"}                                                | 422 | lease
/bridges/keys/destinations/d/ack    | {}                                                              | 422 | is required
/bridges/keys/destinations/d/ack    | {"receipts": ["dlv_1"]}                                         | 422 | receipts[0]
/bridges/keys/destinations/web/pull | {}                                                              | 409 | not pull
/bridges/keys/destinations/no/pull  | {}                                                              | 404 | destination
/keys                               | {"role": "consumer"}                                            | 422 | bridge: is required
/keys                               | {"role": "consumer", "bridge": "keys", "destination": "web"}    | 422 | no pull destination
/keys                               | {"role": "viewer", "bridge": "keys"}                            | 422 | only to the role consumer
/keys                               | {"role": "viewer", "expires_at": "2020-01-01"}                  | 422 | in the future
""")
    void aMistakeIsNamed(String path, String body, int status, String detail) {
        Reply reply = node.api("POST", path, body);

        assertThat(reply.status()).isEqualTo(status);
        assertThat(reply.field("detail")).contains(detail);
    }

    @Test
    void theExampleWorkerAcknowledgesWhatItsCommandTakes(@TempDir Path directory) throws Exception {
        Needs.programs("bash", "curl", "jq");
        String event = post("worker", "it's \"quoted\"\n\u00e9\n");
        ProcessBuilder command = new ProcessBuilder(
                Path.of("../examples/pull-worker.sh").toAbsolutePath().toString(),
                "http://127.0.0.1:" + node.adminPort() + "/api/v1/bridges/worker/destinations/d",
                "sh",
                "-c",
                "[ -e body ]; again=$?; cat >body; exit $again");
        command.environment().put("SLUICE_KEY", consumerOf("worker").key());
        Process worker = command.directory(directory.toFile()).start();
        try {
            assertThat(node.awaitDelivery(event, "delivered").path("attempts")).hasSize(2);
            assertThat(Files.readString(directory.resolve("body"))).isEqualTo("it's \"quoted\"\n\u00e9\n");
        } finally {
            Stream.concat(Stream.of(worker.toHandle()), worker.descendants())
                    .toList()
                    .forEach(ProcessHandle::destroyForcibly);
        }
    }

    private static Client consumerOf(String bridge) {
        return node.as(node.api(
                        "POST",
                        "/keys",
                        "{\"role\": \"consumer\", \"bridge\": \"" + bridge + "\", \"destination\": \"d\"}")
                .field("key"));
    }

    private static String post(String bridge, String body) {
        return Rig.accepted(node.post("/in/" + bridge, body));
    }

    private static JsonNode delivery(String event) {
        return node.get(
                "/deliveries/" + node.event(event).at("/deliveries/0/id").asText());
    }

    private static Reply call(Client at, String bridge, String verb, String body) {
        return at.api("POST", "/bridges/" + bridge + "/destinations/d/" + verb, body);
    }

    private static JsonNode pull(Client at, String bridge, String body) {
        Reply reply = call(at, bridge, "pull", body);
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        return reply.json().path("data");
    }

    private static JsonNode settle(Client at, String bridge, String verb, JsonNode items) {
        Reply reply = call(at, bridge, verb, "{\"receipts\": " + items.findValues("receipt") + "}");
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        return reply.json();
    }
}
