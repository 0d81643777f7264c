package io.sluice.gateway.feature.bridges;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.HeldLock;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestGateway;
import io.sluice.gateway.model.Ids;
import io.sluice.router.Json;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** renamed_from and cancel_backlog_of, on a gateway with the starter file's guard. */
class RenamedDestinationsTest {
    private static Sink app;
    private static TestGateway node;

    @BeforeAll
    static void start() {
        app = new Sink();
        node = new TestGateway("outbound: {allow_loopback: true}");
    }

    @AfterAll
    static void stop() {
        app.close();
        node.close();
    }

    @Test
    void oneThatTakesARemovedNameKeepsItsOwnCredentialsAndGetsNoneOfThatBacklog() {
        create("reuse", secret("slack", "/removed", "one"), secret("slack-2", "/kept", "two"));
        String waiting = send("reuse", "{}");

        put(
                "reuse",
                secret("slack", "/kept", "[redacted]")
                        .put("renamed_from", "slack-2")
                        .put("paused", false));

        assertThat(app.awaitEvent(waiting).header("Authorization")).isEqualTo("two");
        assertThat(app.awaitEvent(send("reuse", "{}")).header("Authorization")).isEqualTo("two");
        JsonNode cancelled = node.awaitDelivery(waiting, "cancelled");
        assertThat(cancelled.path("destination").asText()).isEqualTo("slack");
        assertThat(node.api("POST", "/deliveries/" + cancelled.path("id").asText() + "/retry", "")
                        .status())
                .isEqualTo(409);
        assertThat(app.at("/kept")).hasSize(2);
        assertThat(app.at("/removed")).isEmpty();
        assertThat(node.get("/bridges/reuse").toString()).doesNotContain("renamed_from");
    }

    @Test
    void aPreviewComparesARenamedDestinationWithItself() {
        create("seen", only("a").put("dead_letter", "b"), only("b"));
        node.awaitDelivery(send("seen", "{\"for\": \"a\"}"), "delivered");

        assertThat(previewed("seen", renamed(only("a"), "c").put("dead_letter", "b"), only("b")))
                .isEmpty();
        assertThat(previewed("seen", renamed(only("a"), "b").put("dead_letter", "a"), renamed(only("b"), "a")))
                .isEmpty();
        assertThat(previewed("seen", renamed(only("b"), "a"))).containsExactly("a (removed) lost");
        assertThat(previewed("seen", renamed(only("a"), "c").put("dead_letter", "b"), only("a"), only("b")))
                .containsExactly("a gained");
        assertThat(previewed("seen", renamed(to("a", "/elsewhere"), "c"))).containsExactly("c reshaped");
    }

    @Test
    void orderAndDebounceHoldAcrossARename() {
        ObjectNode ordered =
                to("ordered", "/ordered").put("order_by", "body.key").put("paused", true);
        ObjectNode newest = to("newest", "/newest").put("paused", true);
        newest.putObject("debounce").put("key", "body.key").put("window", "1ms");
        create("flow", ordered, newest);
        String first = send("flow", "{\"key\": 1}");
        put("flow", renamed(ordered, "in-line"), renamed(newest, "latest"));
        String second = send("flow", "{\"key\": 1}");
        CompletableFuture<HttpServerRequest> held = app.holdFirst("/ordered");

        // The same rename again is no error.
        put("flow", ordered.put("paused", false), newest.put("paused", false));

        held.join();
        assertThat(app.await("/newest", 1))
                .extracting(one -> one.header("Sluice-Event-Id"))
                .containsExactly(second);
        Eventually.check(
                () -> assertThat(node.event(first).at("/deliveries/1/status").asText())
                        .isEqualTo("cancelled"));
        assertThat(app.at("/ordered")).hasSize(1);
        held.join().response().end();
        assertThat(app.await("/ordered", 2))
                .extracting(one -> one.header("Sluice-Event-Id"))
                .containsExactly(first, second);
    }

    @Test
    void afterASwapEachGetsItsOwnEvenIfThatIsStoredLate() throws Exception {
        ObjectNode left = only("left").put("paused", true);
        ObjectNode right = only("right").put("paused", true);
        create("swap", left, right);
        send("swap", "{\"for\": \"right\"}");
        CompletableFuture<String> late;
        try (HeldLock lock = HeldLock.againstInserts(node.database(), "pending")) {
            late = CompletableFuture.supplyAsync(() -> send("swap", "{\"for\": \"left\"}"));
            lock.awaitWaiting(1);
            put(
                    "swap",
                    renamed(left, "right").put("paused", false),
                    renamed(right, "left").put("paused", false));
        }
        late.join();
        send("swap", "{\"for\": \"left\"}");

        assertThat(app.await("/left", 2))
                .extracting(one -> one.json().path("for").asText())
                .containsExactly("left", "left");
        assertThat(app.await("/right", 1))
                .extracting(one -> one.json().path("for").asText())
                .containsExactly("right");
    }

    @Test
    void anAttemptThatFailsDuringASwapKeepsItsDeadLetterAndItsRetry() {
        ObjectNode main = to("one", "/failing").put("max_retries", 0).put("dead_letter", "two");
        ObjectNode archive = to("two", "/archive").put("enabled", false);
        create("letters", main, archive);
        CompletableFuture<HttpServerRequest> held = app.holdFirst("/failing");
        String event = send("letters", "{}");
        held.join();

        put("letters", renamed(main, "two").put("dead_letter", "one"), renamed(archive, "one"));
        held.join().response().setStatusCode(500).end();

        app.await("/archive", 1);
        String failed = node.awaitDelivery(event, "failed").path("id").asText();
        put("letters", renamed(main, "three"), renamed(archive, "four"));
        assertThat(node.get("/bridges/letters")
                        .at("/destinations/0/dead_letter")
                        .asText())
                .isEqualTo("four");
        assertThat(node.api("POST", "/deliveries/" + failed + "/retry", "").status())
                .isEqualTo(200);
        assertThat(node.awaitDelivery(event, "delivered").path("destination").asText())
                .isEqualTo("three");
        assertThat(app.at("/failing")).hasSize(2);
        assertThat(app.at("/archive")).hasSize(1);
    }

    @Test
    void aRetryFindsItsDestinationThoughItFailedUnderTheOldNameAfterASwap() {
        app.answer("/late-failure", 500);
        ObjectNode failing = to("one", "/late-failure").put("max_retries", 0);
        ObjectNode other = to("two", "/bystander").put("enabled", false);
        create("retried", failing, other);
        String event = send("retried", "{}");
        String retry =
                "/deliveries/" + node.awaitDelivery(event, "failed").path("id").asText() + "/retry";

        for (int swaps = 1; swaps <= Ids.TURNS + 1; swaps++) {
            String name = other.path("name").asText();
            put("retried", renamed(other, failing.path("name").asText()), renamed(failing, name));
            // As a node records it that has not heard of the swap yet.
            node.database().sql("UPDATE delivery_log SET at = now() WHERE bridge = 'retried' AND ending = 'failed'");

            assertThat(node.api("POST", retry, "").status()).isEqualTo(200);
            assertThat(node.awaitDelivery(event, "failed").path("destination").asText())
                    .isEqualTo(name);
            assertThat(app.at("/late-failure")).hasSize(1 + swaps);
        }
        assertThat(app.at("/bystander")).isEmpty();

        // As a node records it that has heard of a swap before this one.
        node.database().sql("UPDATE delivery_log SET destination = 'three', turn = 1 WHERE bridge = 'retried'");
        put("retried", to("three", "/bystander"));
        assertThat(node.api("POST", retry, "").status()).isEqualTo(409);
    }

    @Test
    void keysReceiptsAndAlertsFollowAndARemovedOnesKeyIsRevoked() {
        ObjectNode kept = Json.object().put("name", "worker").put("type", "pull");
        create("pulled", kept, Json.object().put("name", "jobs").put("type", "pull"));
        Client worker = consumer("worker");
        Client removed = consumer("jobs");
        Reply alert = node.api("POST", "/alerts", """
            {"name": "stuck", "on": "backlog_age", "threshold": "1h", "bridge": "pulled", "destination": "worker",
             "channels": [{"url": "%s", "headers": {"Authorization": "hidden"}}]}""".formatted(app.url("/alerts")));
        assertThat(alert.status()).as(alert.text()).isEqualTo(201);
        send("pulled", "{}");
        JsonNode receipt = worker.api("POST", "/bridges/pulled/destinations/worker/pull", "{\"wait\": \"20s\"}")
                .json()
                .at("/data/0/receipt");

        put("pulled", renamed(kept, "jobs"));

        String route = "/bridges/pulled/destinations/jobs/";
        assertThat(worker.api("POST", route + "ack", "{\"receipts\": [" + receipt + "]}")
                        .status())
                .isEqualTo(200);
        assertThat(node.get("/deliveries?bridge=pulled&status=delivered").path("data"))
                .hasSize(1);
        assertThat(removed.api("POST", route + "pull", "{}").status()).isEqualTo(401);
        JsonNode followed = node.get("/alerts/stuck");
        assertThat(followed.path("destination").asText()).isEqualTo("jobs");
        assertThat(followed.path("error").isNull()).isTrue();
    }

    @Test
    void aRemovedBacklogWaitsForItsNameUnlessItIsCancelled() {
        create(
                "gone",
                to("dropped", "/dropped").put("paused", true),
                to("waits", "/waits").put("paused", true));
        String event = send("gone", "{}");
        ObjectNode without = bridge("gone");
        without.putArray("cancel_backlog_of").add("dropped");

        assertThat(node.api("PUT", "/bridges/gone", without.toString()).status())
                .isEqualTo(200);
        put("gone", to("dropped", "/dropped"), to("waits", "/waits"));

        node.awaitDelivery(event, "cancelled");
        app.await("/waits", 1);
        String later = send("gone", "{}");
        assertThat(app.await("/dropped", 1))
                .extracting(one -> one.header("Sluice-Event-Id"))
                .containsExactly(later);
    }

    @Test
    void whatWaitsForAnotherHolderOfANameKeepsItsOwnMaxAge() {
        ObjectNode brief = to("brief", "/brief").put("paused", true);
        create("ages", brief);
        String others = send("ages", "{}");
        // As a node that has heard of a swap leaves it, for one that has not.
        node.database().sql("UPDATE pending SET turn = 1 WHERE bridge = 'ages'");
        String own = send("ages", "{}");

        put("ages", brief.put("max_age", "1s"));

        node.awaitDelivery(own, "failed");
        assertThat(node.event(others).at("/deliveries/0/status").asText()).isEqualTo("pending");
    }

    @Test
    void aRenameFromNothingOrFromOneTwiceIsRefused() {
        create("typo", to("app", "/typo"));
        ObjectNode wrong = bridge(
                "typo",
                to("a", "/typo").put("renamed_from", "ap"),
                to("b", "/typo").put("renamed_from", "app"),
                to("c", "/typo").put("renamed_from", "app"));
        wrong.putArray("cancel_backlog_of").add("app");

        Reply refused = node.api("PUT", "/bridges/typo", wrong.toString());

        assertThat(Rig.column(refused.json().path("errors"), "key"))
                .containsExactly("destinations[0].renamed_from", "destinations[2].renamed_from", "cancel_backlog_of");
    }

    @Test
    void allowLoopbackKeepsTheGatewaysOwnPortsClosedAndWarnsOfASecondTenant() {
        ObjectNode admin = to("admin", "").put("url", "http://127.0.0.1:" + node.adminPort() + "/healthz");
        ObjectNode database =
                to("db", "").put("url", "http://localhost:" + node.database().port());
        ObjectNode own = bridge("own", admin, database, to("app", "/own"));

        JsonNode refused = node.api("POST", "/bridges/check-addresses", own.toString())
                .json()
                .path("refused");
        create("own", admin.put("max_retries", 0));

        assertThat(Rig.column(refused, "key")).containsExactly("destinations[0].url", "destinations[1].url");
        assertThat(node.awaitDelivery(send("own", "{}"), "failed").toString())
                .contains("refused by the outbound guard");
        node.reload("outbound: {allow_loopback: true, proxy: '%s', no_proxy: '*'}".formatted(app.url("")));
        create("proxy", to("app", "/proxy").put("max_retries", 0));
        JsonNode atProxy = node.awaitDelivery(send("proxy", "{}"), "failed");
        node.reload("outbound: {allow_loopback: true}");
        assertThat(atProxy.toString()).contains("refused by the outbound guard");
        app.awaitEvent(send("proxy", "{}"));
        assertThat(node.get("/tenants/default").has("warning")).isFalse();
        assertThat(node.api("POST", "/tenants", "{\"name\": \"second\"}").field("warning"))
                .contains("allow_loopback");
    }

    private static Client consumer(String destination) {
        ObjectNode key =
                Json.object().put("role", "consumer").put("bridge", "pulled").put("destination", destination);
        return node.as(node.api("POST", "/keys", key.toString()).field("key"));
    }

    private static ObjectNode to(String name, String path) {
        return Json.object().put("name", name).put("url", app.url(path));
    }

    private static ObjectNode secret(String name, String path, String authorization) {
        ObjectNode destination = to(name, path).put("paused", true);
        destination.putObject("headers").put("Authorization", authorization);
        return destination;
    }

    private static ObjectNode only(String name) {
        ObjectNode destination = to(name, "/" + name);
        destination.putObject("filters").put("body.for", name);
        return destination;
    }

    private static ObjectNode renamed(ObjectNode destination, String name) {
        return destination
                .put("renamed_from", destination.path("name").asText())
                .put("name", name);
    }

    private static ObjectNode bridge(String name, ObjectNode... destinations) {
        ObjectNode bridge = Json.object().put("name", name);
        bridge.putObject("source").put("auth", "none");
        bridge.putArray("destinations").addAll(List.of(destinations));
        return bridge;
    }

    private static void create(String name, ObjectNode... destinations) {
        Reply reply = node.api("POST", "/bridges", bridge(name, destinations).toString());
        assertThat(reply.status()).as(reply.text()).isEqualTo(201);
    }

    private static void put(String name, ObjectNode... destinations) {
        Reply reply =
                node.api("PUT", "/bridges/" + name, bridge(name, destinations).toString());
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
    }

    /** What would change for the bridge's only event. */
    private static List<String> previewed(String name, ObjectNode... destinations) {
        Reply reply = node.api(
                "POST",
                "/bridges/" + name + "/preview",
                bridge(name, destinations).toString());
        assertThat(reply.json().path("examined").asInt()).as(reply.text()).isEqualTo(1);
        return reply.json()
                .at("/events/0/destinations")
                .valueStream()
                .map(one -> one.path("name").asText() + " " + one.path("change").asText())
                .toList();
    }

    private static String send(String bridge, String body) {
        return Rig.accepted(node.post("/in/" + bridge, body));
    }
}
