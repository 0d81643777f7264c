package io.sluice.gateway.server;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.harness.ApiDescription;
import io.sluice.gateway.harness.ApiDescription.Operation;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Gzip;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.StreamReader;
import java.io.IOException;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.yaml.snakeyaml.Yaml;

/**
 * Plants a marker in masked fields, has the gateway copy it wherever it can, and calls every route of the OpenAPI document
 * as a viewer. A new route needs nothing here, unless it takes a body: then add one to {@link #BODIES}.
 */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class MaskedRoutesTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private static final String MARKER = "zq7marker";
    /** A guess that is wrong. */
    private static final String DECOY = "zq7nobody";

    private static final String EVENT = """
            {"kind": "order", "id": "o-1", "total": 5, "customer": {"email": "%s", "name": "Ann"}}""".formatted(MARKER);
    private static final String BRIDGES = """
            - name: vault
              tenant: alpha
              mask: [body.customer.email, body.order.customer.email, headers.x-user, query.user]
              source: {auth: none, event_type: body.customer.email, idempotency: {key: headers.x-user}}
              destinations:
                - {name: echo, url: "APP/echo", max_retries: 0, breaker: {failures: 100}, order_by: body.customer.email}
                - {name: moved, url: "APP/moved", max_retries: 0, breaker: {failures: 100}, transform: {fields: {to: body.customer.email}}}
                - name: script
                  url: APP/script
                  max_retries: 0
                  breaker: {failures: 100}
                  transform: {javascript: "addHandler('transform', r => { console.log(JSON.stringify(r.body)); throw new Error(JSON.stringify(r)); })"}
                - {name: by-email, url: APP/never, filters: {body.customer: nobody}}
                - {name: by-total, url: APP/never, filters: {body.total: 6}}
            - name: strict
              tenant: alpha
              mask: body.customer.email
              source:
                auth: {type: hmac, secret: s3cret-s3cret, header: X-Signature}
                event_type: body.customer.email
            - name: batches
              tenant: alpha
              mask: body.customer.email
              source:
                auth: none
                split: body.events
                event_type: body.kind
                idempotency: {key: {jsonata: "kind & '-' & id"}}
                schema: {properties: {total: {type: number}}}
              filters: {body.customer.email: nobody}
            - {name: open, tenant: alpha, source: {auth: none, event_type: body.kind}}
            """;
    /** The viewer's own rules, which copy all that they see. A draft's mask counts for nothing. */
    private static final String DRAFT = """
            "bridge": {"mask": [], "source": {"auth": "none", "event_type": "body.customer.email"}, "destinations": [
              {"name": "all", "url": "https://example.com", "transform": {"fields": {"b": "body", "h": "headers", "q": "query", "m": "meta"}}},
              {"name": "why", "url": "https://example.com", "filters": {"body.customer": 1}}]}""";
    /** By operationId. */
    private static final Map<String, String> BODIES =
            Map.of("previewBridge", "{" + DRAFT + "}", "testBridge", "{\"body\": " + EVENT + ", " + DRAFT + "}");

    private static final List<String> SEARCH_TERMS =
            List.of("q", "anywhere", "event_type", "idempotency_key", "filter");

    private static TenantFixtures fixtures;
    private static String others;
    private static Client admin;
    private static Client viewer;
    private static StreamReader stream;
    private static String first;
    private static String broken;
    private static final List<String> events = new ArrayList<>();
    private static final List<String> deliveries = new ArrayList<>();

    @BeforeAll
    static void plant() throws IOException, InterruptedException {
        admin = RIG.gateway().asTenant(TenantFixtures.OWNER, "admin");
        viewer = RIG.gateway().asTenant(TenantFixtures.OWNER, "viewer");
        RIG.gateway().asTenant("beta", "admin");
        fixtures = new TenantFixtures(RIG.gateway(), RIG.app());
        others = Files.readString(RIG.gateway().file());
        // Before the mask, which a stream that is open must then follow.
        stream = new StreamReader(viewer, "");
        reloadWith(BRIDGES);
        RIG.app()
                .answer(
                        "/echo",
                        (sent, reply) -> reply.response()
                                .setStatusCode(500)
                                .putHeader("X-Echo", MARKER)
                                .end(sent.text()));
        RIG.app()
                .answer(
                        "/moved",
                        (sent, reply) -> reply.response()
                                .setStatusCode(302)
                                .putHeader("Location", "/" + MARKER)
                                .end());
        admin.api("POST", "/bridges/vault/capture-sample", "");
        admin.api("POST", "/bridges/batches/capture-sample", "");

        first = Rig.accepted(send("vault?user=" + MARKER, "application/json", EVENT, "X-User", MARKER));
        send("vault", "application/json", EVENT, "X-User", MARKER);
        send("vault", "application/x-www-form-urlencoded", "customer[email]=" + MARKER);
        send("vault", "text/xml", "<order><customer><email>" + MARKER + "</email></customer></order>");
        broken = send("vault", "application/json", "{\"customer\": {\"email\": " + MARKER + "}}")
                .field("id");
        RIG.gateway().send("POST", "/t/alpha/in/vault", Gzip.of(EVENT.getBytes(UTF_8)), "Content-Encoding", "gzip");
        send("strict", "application/json", EVENT, "X-Signature", "00");
        send("batches", "application/json", "{\"events\": [" + EVENT + "]}");
        send("batches", "application/json", "{\"events\": [" + EVENT.replace("5", "\"5\"") + "]}");
        send("open", "application/json", "{\"kind\": \"order\"}");
        admin.api("POST", "/events/" + first + "/replay", "{}");
        for (String jobs : List.of("/replays", "/erasures")) {
            assertThat(admin.api(
                                    "POST",
                                    jobs,
                                    "{\"bridge\": \"strict\", \"status\": \"accepted\", \"q\": \"" + MARKER + "\"}")
                            .status())
                    .isEqualTo(201);
        }

        Eventually.get(
                () -> admin.get("/deliveries?bridge=vault&status=pending").path("data"), JsonNode::isEmpty);
        events.addAll(Rig.column(admin.get("/events?q=" + MARKER).path("data"), "id"));
        deliveries.addAll(Rig.column(admin.get("/deliveries?bridge=vault").path("data"), "id"));
        assertThat(events).hasSize(10);
    }

    @Test
    void noRouteShowsAViewerTheMarker() {
        assertThat(showingTheMarker(viewer, ".*")).isEmpty();
    }

    /** Or the test above would prove little. */
    @Test
    void anAdminAndTheDestinationsGetEverything() {
        assertThat(showingTheMarker(admin, "/api/v1/(events|deliveries|replays|problems|bridges).*"))
                .contains(
                        "GET /api/v1/events",
                        "GET /api/v1/events/{id}",
                        "GET /api/v1/events/{id}/body",
                        "GET /api/v1/events/{id}/request",
                        "GET /api/v1/deliveries",
                        "GET /api/v1/deliveries/{id}",
                        "GET /api/v1/replays",
                        "GET /api/v1/problems",
                        "GET /api/v1/bridges/{name}/capture-sample",
                        "POST /api/v1/bridges/{name}/preview",
                        "POST /api/v1/bridges/{name}/test");
        assertThat(RIG.app().at("/echo")).extracting(sent -> sent.text()).contains(EVENT);
        assertThat(admin.event(first).has("masked")).isFalse();
    }

    @Test
    void noSearchTellsARightGuessFromAWrongOne() {
        List<String> confirmedToAnAdmin = new ArrayList<>();
        ApiDescription.OPERATIONS.stream()
                .filter(operation -> operation.method().equals("GET") && !isStream(operation))
                .forEach(operation -> SEARCH_TERMS.stream()
                        .filter(term -> parameters(operation)
                                .anyMatch(parameter ->
                                        parameter.path("name").asText().equals(term)))
                        .forEach(term -> {
                            assertThat(guess(viewer, operation, term, MARKER))
                                    .as("%s by %s", operation, term)
                                    .isEqualTo(guess(viewer, operation, term, DECOY));
                            if (!guess(admin, operation, term, MARKER).equals(guess(admin, operation, term, DECOY))) {
                                confirmedToAnAdmin.add(operation.path() + " " + term);
                            }
                        }));
        SEARCH_TERMS.forEach(term ->
                assertThat(confirmedToAnAdmin).contains("/api/v1/events " + term, "/api/v1/events/count " + term));
    }

    @Test
    void aViewerStillFindsWhatIsNotMasked() {
        assertThat(viewer.get("/events/count?q=ann&bridge=vault").path("count").asInt())
                .isEqualTo(4);
        assertThat(Rig.column(
                        viewer.get("/events?event_type=order&status=filtered").path("data"), "bridge"))
                .containsExactly("open", "batches");
        assertThat(viewer.get("/events?idempotency_key=order-o-1&status=filtered")
                        .path("data"))
                .hasSize(1);
        assertThat(Rig.column(viewer.get("/events?anywhere=text/xml").path("data"), "bridge"))
                .containsExactly("vault");
        JsonNode page = viewer.get("/events?q=ann&bridge=vault&limit=3");
        assertThat(viewer.get("/events?q=ann&bridge=vault&cursor="
                                + page.path("next").asText())
                        .at("/data/0/id")
                        .asText())
                .isEqualTo(first);
    }

    @Test
    void aViewerGetsTheRestAndIsToldWhatWasWithheld() {
        JsonNode event = viewer.event(first);
        assertThat(event.path("withheld").toString()).isEqualTo("[\"event_type\",\"idempotency_key\",\"stopped\"]");
        assertThat(Rig.column(event.path("stopped"), "reason"))
                .containsExactly("hidden from viewers", "body.total is 5, which fails $eq 6");
        assertThat(Rig.column(event.path("deliveries"), "reason"))
                .containsExactly(
                        "the destination answered 500",
                        "the destination answered 302; redirects are not followed (the rest is hidden from viewers)",
                        "the transformation failed (the rest is hidden from viewers)");
        Reply body = viewer.api("GET", "/events/" + first + "/body", "");
        assertThat(body.text()).isEqualTo(EVENT.replace(MARKER, "[redacted]").replace(" ", ""));
        assertThat(body.header("Sluice-Body-Masked")).isEqualTo("true");
        assertThat(Stream.of(0, 1, 2)
                        .map(i -> viewer.get("/deliveries/"
                                + event.path("deliveries").path(i).path("id").asText()))
                        .map(delivery -> delivery.at("/attempts/0/withheld").toString()))
                .satisfiesExactly(
                        echo -> assertThat(echo).contains("response_body"),
                        moved -> assertThat(moved).contains("request"),
                        script -> assertThat(script).contains("logs"));

        assertThat(viewer.event(broken).path("withheld").toString()).contains("body", "reason");
        assertThat(viewer.api("GET", "/events/" + broken + "/body", "").status())
                .isEqualTo(403);
        JsonNode preview = viewer.api("POST", "/bridges/vault/preview", BODIES.get("previewBridge"))
                .json();
        assertThat(preview.path("examined").asInt()).isEqualTo(4);
        assertThat(preview.path("reason").asText()).contains("hidden from viewers");
    }

    @Test
    void theStreamNeitherShowsNorConfirmsIt() throws IOException, InterruptedException {
        try (StreamReader all = stream;
                StreamReader guessing = new StreamReader(viewer, "event_type=" + MARKER)) {
            send("vault", "application/json", EVENT.replace("Ann", "Bea"));
            String last = send("open", "application/json", "{\"kind\": \"" + MARKER + "\"}")
                    .field("id");

            assertThat(guessing.idsThrough(last)).containsExactly(last);
            assertThat(all.idsThrough(last)).contains(first);
            assertThat(all.of("event"))
                    .filteredOn(message -> message.data().toString().contains(MARKER))
                    .hasSize(1);
            admin.api("DELETE", "/events/" + last, "");
            Eventually.get(
                    () -> admin.get("/deliveries?bridge=vault&status=pending").path("data"), JsonNode::isEmpty);
        }
    }

    @Test
    @Order(Order.DEFAULT + 1)
    void aMaskOutlivesItsBridgeInTheFile() {
        reloadWith("[]");
        assertThat(showingTheMarker(viewer, "/api/v1/(events|deliveries).*")).isEmpty();

        reloadWith("- {name: vault, tenant: alpha, source: {auth: none}}");
        assertThat(showingTheMarker(viewer, ".*/(body|preview|capture-sample)")).isEmpty();
        String later = send("vault", "application/json", "{\"customer\": {\"email\": \"open\"}}")
                .field("id");
        assertThat(body(later)).contains("open");
    }

    @Test
    @Order(Order.DEFAULT + 2)
    void aStoredBridgesMaskCoversItsHistoryUntilItIsLifted() {
        String open = "{\"name\": \"stored\", \"source\": {\"auth\": \"none\"}}";
        String masked = open.replace("}}", "}, \"mask\": [\"body.customer\"]}");
        assertThat(admin.api("POST", "/bridges", masked.replace("body.", "")).text())
                .contains("mask", "must begin with body");
        admin.api("POST", "/bridges", open);
        String event = send("stored", "application/json", EVENT).field("id");

        admin.api("PUT", "/bridges/stored", masked);
        assertThat(body(event)).contains("o-1").doesNotContain(MARKER);
        admin.api("PUT", "/bridges/stored", open);
        assertThat(body(event)).isEqualTo(EVENT);
        admin.api("PUT", "/bridges/stored", masked);
        assertThat(admin.api("DELETE", "/bridges/stored", "").status()).isEqualTo(204);
        assertThat(body(event)).contains("o-1").doesNotContain(MARKER);

        Eventually.get(() -> admin.api("POST", "/bridges", open).status(), status -> status == 201);
        String replay = admin.api("POST", "/events/" + event + "/replay", "{}").field("id");
        assertThat(body(event)).doesNotContain(MARKER);
        assertThat(body(replay)).as("a replay has the new bridge's mask").isEqualTo(EVENT);
        admin.api("PUT", "/bridges/stored", masked);
        assertThat(body(replay)).contains("o-1").doesNotContain(MARKER);
        admin.api("DELETE", "/events/" + replay, "");
        admin.api("DELETE", "/events/" + event, "");
        admin.api("DELETE", "/bridges/stored", "");
    }

    @Test
    @Order(Order.DEFAULT + 3)
    void interactionsAreWithheldOnceAMaskedFieldIsRecorded() {
        String recording = """
                - name: ledger
                  tenant: alpha
                  mask: body.customer.email
                  source: {auth: none}
                  destinations:
                    - {name: record, type: action, action: record_interaction, with: {resource_type: A, action: B, origin: C},
                       transform: {fields: {resource_id: body.id%s}}}
                """;
        reloadWith(recording.formatted(", name: body.customer.name"));
        assertThat(viewer.api("GET", "/interactions", "").status()).isEqualTo(200);

        // With no field of its own, an interaction is the whole body.
        reloadWith(recording.formatted(""));
        admin.awaitDelivery(send("ledger", "application/json", EVENT).field("id"), "delivered");
        reloadWith("[]");

        assertThat(admin.get("/interactions").toString()).contains(MARKER);
        assertThat(viewer.api("GET", "/interactions", "").text()).contains("hidden from viewers");
        assertThat(showingTheMarker(viewer, "/api/v1/(interaction|trace|activity|alert).*"))
                .isEmpty();
    }

    @Test
    @Order(Order.DEFAULT + 4)
    void aConsumerPullsTheWholeEvent() {
        reloadWith(
                "- {name: feed, tenant: alpha, mask: body.customer, source: {auth: none}, destinations: {name: app, type: pull}}");
        Client consumer = RIG.gateway()
                .as(admin.api(
                                "POST",
                                "/keys",
                                "{\"role\": \"consumer\", \"bridge\": \"feed\", \"destination\": \"app\"}")
                        .field("key"));
        send("feed", "application/json", EVENT);

        Reply pulled = consumer.api("POST", "/bridges/feed/destinations/app/pull", "{\"wait\": \"10s\"}");

        assertThat(pulled.status()).isEqualTo(200);
        assertThat(pulled.json().at("/data/0/body").asText()).isEqualTo(EVENT);
    }

    /** An admin is asked only what a viewer may ask, since the rest would change things. */
    private static List<String> showingTheMarker(Client caller, String pathPattern) {
        return ApiDescription.OPERATIONS.stream()
                .filter(operation -> operation.path().matches(pathPattern))
                .filter(operation -> !operation.json().has("security") && !isStream(operation))
                .filter(operation ->
                        caller.equals(viewer) || operation.method().equals("GET") || BODIES.containsKey(id(operation)))
                .filter(operation -> paths(operation).anyMatch(path -> {
                    Reply reply = call(caller, operation, path);
                    assertThat(reply.status()).as("%s gave %s", path, reply).isLessThan(500);
                    assertThat(reply.text())
                            .as("%s must say what it Shows", operation)
                            .doesNotContain("cannot apply a bridge's mask");
                    return reply.text().contains(MARKER);
                }))
                .map(Operation::toString)
                .toList();
    }

    /** With each object that has met the marker. */
    private static Stream<String> paths(Operation operation) {
        String usual = fixtures.path(operation);
        if (!operation.method().equals("GET") && !TenantFixtures.FOR_VIEWERS.contains(id(operation))) {
            return Stream.of(usual);
        }
        if (id(operation).equals("testBridge")) {
            // A bridge without a mask rightly repeats the viewer's own sample.
            return Stream.of("/bridges/vault/test");
        }
        Map<String, List<String>> objects = Map.of(
                "/events/{id}",
                events,
                "/deliveries/{id}",
                deliveries,
                "/bridges/{name}",
                List.of("vault", "strict", "batches"));
        return Stream.concat(
                // With each flag that it takes, since one may add to the reply.
                Stream.concat(
                        Stream.of(usual),
                        parameters(operation)
                                .filter(parameter ->
                                        parameter.at("/schema/type").asText().equals("boolean"))
                                .map(flag -> usual + "?" + flag.path("name").asText() + "=true")),
                objects.entrySet().stream()
                        .filter(kind -> operation.path().startsWith("/api/v1" + kind.getKey()))
                        .flatMap(kind -> kind.getValue().stream())
                        .map(name -> usual.replaceFirst("^(/[^/]+/)[^/]+", "$1" + name)
                                .replace("alpha-app", "echo")));
    }

    private static Reply call(Client caller, Operation operation, String path) {
        String body = operation.json().has("requestBody") ? BODIES.getOrDefault(id(operation), "{}") : "";
        return Client.exchange(
                operation.method(),
                "http://127.0.0.1:" + caller.adminPort() + (operation.path().startsWith("/api/v1") ? "/api/v1" : "")
                        + path,
                body.getBytes(UTF_8),
                "Authorization",
                "Bearer " + caller.key());
    }

    /** Without its times, which may move between two calls. */
    private static String guess(Client caller, Operation operation, String term, String value) {
        String sought = term.equals("filter")
                ? "{\"$or\": [{\"body.customer.email\": \"%1$s\"}, {\"meta.type\": \"%1$s\"}, {\"headers.x-user\": \"%1$s\"}]}"
                        .formatted(value)
                : value;
        return call(caller, operation, fixtures.path(operation) + "?" + term + "=" + URLEncoder.encode(sought, UTF_8))
                .text()
                .replaceAll("\\d{4}-\\d\\d-\\d\\dT[\\d:.]+Z", "");
    }

    private static Stream<JsonNode> parameters(Operation operation) {
        return operation
                .json()
                .path("parameters")
                .valueStream()
                .map(given -> given.has("$ref")
                        ? ApiDescription.DOCUMENT.at(given.path("$ref").asText().substring(1))
                        : given);
    }

    private static boolean isStream(Operation operation) {
        return operation.json().at("/responses/200/content").has("text/event-stream");
    }

    private static String id(Operation operation) {
        return operation.json().path("operationId").asText();
    }

    private static String body(String event) {
        return viewer.api("GET", "/events/" + event + "/body", "").text();
    }

    private static Reply send(String bridge, String type, String body, String... headers) {
        return RIG.gateway()
                .send(
                        "POST",
                        "/t/alpha/in/" + bridge,
                        body.getBytes(UTF_8),
                        Stream.concat(Stream.of("Content-Type", type), Stream.of(headers))
                                .toArray(String[]::new));
    }

    /** Beside the bridges of {@link TenantFixtures}. */
    private static void reloadWith(String bridges) {
        Map<String, List<Object>> file = new Yaml().load(others);
        file.get("bridges")
                .addAll(new Yaml()
                        .<List<Object>>load(bridges.replace("APP", RIG.app().url(""))));
        RIG.gateway().reload(new Yaml().dump(file));
    }
}
