package io.sluice.gateway.feature.problems;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.Scratch;
import io.sluice.gateway.harness.TestGateway;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class ProblemsTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    @Test
    void failuresAreCountedByCauseForAsLongAsTheyAreFailed() {
        RIG.bridge("billing", "max_retries: 0, breaker: {failures: 100}");
        RIG.app().answer("/billing", 500);
        List<String> events = RIG.send("billing", 3);
        RIG.awaitDeliveries("bridge=billing&status=failed", 3);
        RIG.app().answer("/billing", 401);
        String last = RIG.send("billing");

        JsonNode refused = await(
                        "billing",
                        "deliveries_failed: billing answered 401: 1",
                        "deliveries_failed: billing answered 500: 3")
                .get(0);
        assertThat(refused.path("last_error").asText()).isEqualTo("the destination answered 401");
        assertThat(refused.path("event_id").asText()).isEqualTo(last);
        assertThat(refused.path("exact").asBoolean()).isTrue();

        assertThat(RIG.gateway().api("DELETE", "/events/" + events.get(0), "").status())
                .isEqualTo(204);
        await("billing", "deliveries_failed: billing answered 401: 1", "deliveries_failed: billing answered 500: 2");

        RIG.gateway().database().sql("""
            SELECT add_history_partition(date_trunc('hour', now()) - interval '3 days', date_trunc('hour', now()) - interval '2 days', 'old');
            INSERT INTO events (id, size, duration_ms, response_status, body_codec, tenant, bridge, status, client_address, method, path, query, headers, body)
            VALUES (first_id_at(now() - interval '60 hours'), 0, 0, 200, 0, 'default', 'billing', 'accepted', '', 'POST', '', '', '', '');
            INSERT INTO delivery_log (delivery_id, at, attempts, response_status, tenant, bridge, destination, ending, error)
            SELECT overlay(id::text PLACING '0001' FROM 33)::uuid, now() - interval '60 hours', 1, 500, tenant, bridge, 'billing', 'failed', 'the destination answered 500'
            FROM events_old
            """);
        await("billing", "deliveries_failed: billing answered 401: 1", "deliveries_failed: billing answered 500: 3");

        RIG.app().answer("/billing", 200);
        RIG.gateway().api("POST", "/retries", "{\"bridge\": \"billing\"}");
        await("billing");
    }

    @Test
    void aProblemsSearchListsRetriesAndCancelsJustWhatItCounts() {
        RIG.bridge("mixed", "max_retries: 0, breaker: {failures: 100}");
        for (int status : List.of(400, 400, 401, 402, 403, 404, 500, 500)) {
            RIG.app()
                    .answer(
                            "/mixed",
                            (received, request) -> request.response()
                                    .setStatusCode(status)
                                    .end("<b>no</b>\n\u001b " + "x".repeat(5000)));
            RIG.awaitAttempts(RIG.send("mixed"), 1);
        }
        String answered = "deliveries_failed: mixed answered ";
        JsonNode problems = await(
                "mixed",
                "deliveries_failed: mixed failed for other reasons: 3",
                answered + "402: 1",
                answered + "403: 1",
                answered + "404: 1",
                answered + "500: 2");
        assertThat(problems.get(4).path("last_reply").asText()).isEqualTo("<b>no</b> " + "x".repeat(190) + "…");
        assertThat(problems.get(0).at("/search/cause").asText()).isEqualTo("not:402,403,404,500");

        String byId = "/events?destination=mixed&delivery_status=failed&ids="
                + problems.get(4).path("event_id").asText();
        assertThat(RIG.gateway().get(byId + "&cause=500").path("data")).hasSize(1);
        assertThat(RIG.gateway().get(byId + "&cause=404").path("data")).isEmpty();

        RIG.app().answer("/mixed", 200);
        ObjectNode untilTheFirst = problems.get(4).path("search").deepCopy();
        String first = RIG.gateway()
                .get("/deliveries?bridge=mixed&status=failed")
                .path("data")
                .valueStream()
                .filter(delivery -> delivery.path("reason").asText().endsWith("500"))
                .map(delivery -> delivery.path("updated_at").asText())
                .sorted()
                .findFirst()
                .orElseThrow();
        String job = "/retries/"
                + RIG.gateway()
                        .api(
                                "POST",
                                "/retries",
                                untilTheFirst.put("ended_by", first).toString())
                        .field("id");
        JsonNode done = Eventually.get(
                () -> RIG.gateway().get(job), now -> now.path("status").asText().equals("done"));
        assertThat(done.path("replayed").asInt()).isEqualTo(1);

        RIG.gateway().api("POST", "/retries", problems.get(4).path("search").toString());
        RIG.awaitDeliveries("bridge=mixed&status=delivered", 2);
        RIG.gateway()
                .api("POST", "/cancellations", problems.get(0).path("search").toString());
        await("mixed", answered + "402: 1", answered + "403: 1", answered + "404: 1");
        assertThat(RIG.gateway()
                        .get("/deliveries?bridge=mixed&status=cancelled")
                        .findValuesAsText("reason"))
                .containsExactly(
                        "the destination answered 401", "the destination answered 400", "the destination answered 400");

        RIG.gateway().api("POST", "/retries", "{\"bridge\": \"mixed\", \"delivery_status\": \"cancelled\"}");
        RIG.awaitDeliveries("bridge=mixed&status=delivered", 5);
        for (String wrong : List.of("cause=500", "cause=500&delivery_status=failed", "cause=not:&status=rejected")) {
            assertThat(RIG.gateway().api("GET", "/events?" + wrong, "").status())
                    .as(wrong)
                    .isEqualTo(400);
        }
    }

    @Test
    void aRareCauseIsFoundBehindManyOthersAndUnderItsDestinationsFormerName() {
        TestGateway gateway = RIG.gateway();
        gateway.reload("outbound: {allow: 127.0.0.1}");
        String bridge = """
                {"name": "rare", "source": {"auth": "none"},
                 "destinations": {%s, "url": "%s", "max_retries": 0, "breaker": {"failures": 1000}}}""";
        gateway.api(
                "POST",
                "/bridges",
                bridge.formatted("\"name\": \"old\"", RIG.app().url("/rare")));
        RIG.app().answer("/rare", 409);
        RIG.awaitAttempts(RIG.send("rare"), 1);
        RIG.app().answer("/rare", 400);
        RIG.send("rare", 510);
        JsonNode rare = await(
                        "rare", "deliveries_failed: old answered 400: 510", "deliveries_failed: old answered 409: 1")
                .get(1);

        assertThat(gateway.api(
                                "PUT",
                                "/bridges/rare",
                                bridge.formatted(
                                        "\"name\": \"new\", \"renamed_from\": \"old\"",
                                        RIG.app().url("/rare")))
                        .status())
                .isEqualTo(200);
        RIG.app().answer("/rare", 200);
        gateway.api("POST", "/retries", rare.path("search").toString());
        RIG.awaitDeliveries("bridge=rare&destination=new&status=delivered", 1);
        await("rare", "deliveries_failed: old answered 400: 510");
    }

    @Test
    void anOpenBreakerHoldsAllThatWaitsAndSaysWhenItTriesNext() {
        RIG.bridge("ledger", "retry_delay: 1ms, breaker: {failures: 1, cool_down: 1h}");
        RIG.app().answer("/ledger", 503);
        Instant before = Instant.now().truncatedTo(ChronoUnit.MILLIS);
        RIG.awaitAttempts(RIG.send("ledger"), 1);
        RIG.send("ledger", 2);

        JsonNode problem =
                await("ledger", "breaker_open: ledger answers 503: 3").get(0);
        JsonNode destination = RIG.gateway().get("/bridges/ledger/stats").at("/destinations/0");
        for (JsonNode time : List.of(
                problem.path("next_attempt_at"),
                destination.path("breaker_open_until"),
                destination.path("next_attempt_at"))) {
            assertThat(Instant.parse(time.asText()).minus(Duration.ofHours(1))).isBetween(before, Instant.now());
        }

        RIG.app().answer("/ledger", 200);
        RIG.gateway().api("POST", "/bridges/ledger/destinations/ledger/reset-breaker", "");
        await("ledger");
    }

    @Test
    void deliveriesThatWaitForARetryAreToldApartByWhatWentWrong() {
        RIG.bridgeTo(
                "crm",
                RIG.destination("crm", "retry_delay: 1h"),
                Rig.destination("gone", "http://127.0.0.1:" + Scratch.freePort(), "retry_delay: 1h"));
        RIG.app().answer("/crm", 401);
        RIG.send("crm", 2);
        await("crm", "deliveries_retrying: crm answers 401: 2", "deliveries_retrying: gone cannot be reached: 2");

        RIG.bridgeTo("crm", RIG.destination("crm", "paused: true"));
        await("crm", "destination_missing: gone is no longer configured: 2", "destination_paused: crm is paused: 2");
    }

    @Test
    void wrongSignaturesAreOneProblemUntilTheyAreRecovered() {
        // The example in GitHub's guide to validating deliveries.
        String signature = "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";
        RIG.define("github", "source: {provider: github, secret: mistyped}");
        for (int i = 0; i < 2; i++) {
            RIG.gateway()
                    .post(
                            "/in/github",
                            "Hello, World!",
                            "X-Hub-Signature-256",
                            signature,
                            "Content-Type",
                            "text/plain");
        }

        RIG.gateway().post("/in/github", "unsigned");

        String unsigned = "requests_rejected: github: requests lack their signature or credential: 1";
        JsonNode mismatch = await("github", unsigned, "requests_rejected: github: signatures do not match: 2")
                .get(1);
        Eventually.check(() -> assertThat(RIG.gateway()
                        .get("/bridges/github/stats")
                        .path("status")
                        .asText())
                .isEqualTo("rejecting"));
        assertThat(RIG.gateway().get("/bridges/github/stats").path("health").asText())
                .isEqualTo("healthy");

        RIG.define("github", "source: {provider: github, secret: \"It's a Secret to Everybody\"}");
        RIG.gateway().api("POST", "/recoveries", mismatch.path("search").toString());
        Eventually.check(() -> assertThat(count(mismatch)).isZero());
        Eventually.check(
                () -> assertThat(RIG.gateway().get("/problems?bridge=github").toString())
                        .doesNotContain("do not match"));
    }

    @Test
    void aPauseKeepsCredentialsAndOldSecretsAndIsNotCalledHealthy() {
        TestGateway gateway = RIG.gateway();
        gateway.reload("outbound: {allow: 127.0.0.1}");
        gateway.api("POST", "/bridges", """
            {"name": "shop", "source": {"auth": {"type": "bearer", "token": "the-old-token"}},
             "destinations": {"name": "app", "url": "%s", "headers": {"Authorization": "Bearer downstream"}}}""".formatted(RIG.app().url("/shop")));
        String until = gateway.api("POST", "/bridges/shop/rotate-secret", "{}").field("previous_valid_until");

        assertThat(gateway.api("POST", "/bridges/shop/destinations/other/pause", "")
                        .status())
                .isEqualTo(404);
        assertThat(gateway.api("POST", "/bridges/shop/destinations/app/pause", "")
                        .status())
                .isEqualTo(200);
        String event = Rig.accepted(gateway.post("/in/shop", "{}", "Authorization", "Bearer the-old-token"));
        await("shop", "destination_paused: app is paused: 1");
        JsonNode stats = gateway.get("/bridges/shop/stats");
        assertThat(List.of(stats.path("health").asText(), stats.path("status").asText()))
                .containsExactly("healthy", "paused");
        assertThat(gateway.get("/bridges/shop/old-secrets").path("data").toString())
                .isEqualTo("[{\"credential\":\"source.auth.token\",\"valid_until\":\"" + until + "\"}]");
        assertThat(RIG.app().at("/shop")).isEmpty();

        gateway.api("POST", "/bridges/shop/destinations/app/resume", "");
        assertThat(RIG.app().awaitEvent(event).header("Authorization")).isEqualTo("Bearer downstream");
        await("shop");
    }

    @Test
    void anErrorThatQuotesAMaskedFieldIsHiddenFromViewers() {
        RIG.define(
                "private",
                "mask: [body.email], source: {auth: none}, destinations: "
                        + RIG.destination("private", "max_retries: 0, transform: {jsonata: '$error(email)'}"));
        RIG.gateway().post("/in/private", "{\"email\": \"kept@example.com\"}", "Content-Type", "application/json");

        assertThat(await("private", "deliveries_failed: private failed: 1").toString())
                .contains("kept@example.com");
        assertThat(RIG.gateway()
                        .asTenant("default", "viewer")
                        .get("/problems?bridge=private")
                        .toString())
                .contains("hidden from viewers")
                .doesNotContain("kept");
        assertThat(RIG.gateway()
                        .asTenant("default", "viewer")
                        .api("GET", "/events?destination=private&delivery_status=failed&cause=a-guess", "")
                        .status())
                .isEqualTo(403);
    }

    @Test
    void aReplyIsHiddenFromViewersWhereAMaskApplies() {
        RIG.define(
                "echo",
                "mask: [body.email], source: {auth: none}, destinations: " + RIG.destination("echo", "max_retries: 0"));
        RIG.app()
                .answer(
                        "/echo",
                        (received, request) ->
                                request.response().setStatusCode(422).end("no such user: kept@example.com"));
        RIG.gateway().post("/in/echo", "{\"email\": \"kept@example.com\"}", "Content-Type", "application/json");

        assertThat(await("echo", "deliveries_failed: echo answered 422: 1")
                        .at("/0/last_reply")
                        .asText())
                .isEqualTo("no such user: kept@example.com");
        JsonNode shown = RIG.gateway().asTenant("default", "viewer").get("/problems?bridge=echo");
        assertThat(shown.toString()).doesNotContain("kept");
        assertThat(shown.at("/data/0/search/cause").asText()).isEqualTo("422");
    }

    @Test
    void onlyTheOperatorHearsOfOtherNodesSpools() {
        RIG.gateway().database().sql("""
            INSERT INTO node_spools VALUES ('a:/data', now() + interval '1 hour', now(), false), ('b:/data', now() - interval '1 minute', NULL, false),
              ('c:/data', now() + interval '1 hour', NULL, false), ('d:/data', now() - interval '1 hour', now(), true) RETURNING 1""");

        assertThat(RIG.gateway()
                        .get("/problems")
                        .path("data")
                        .valueStream()
                        .filter(problem -> problem.hasNonNull("node")))
                .map(problem -> problem.path("kind").asText() + " "
                        + problem.path("node").asText())
                .containsExactly("spooling a:/data", "node_silent b:/data");
        assertThat(RIG.gateway().asTenant("default", "admin").get("/problems").toString())
                .doesNotContain(":/data");
    }

    private static JsonNode await(String bridge, String... expected) {
        AtomicReference<JsonNode> found = new AtomicReference<>();
        Eventually.check(() -> {
            found.set(RIG.gateway().get("/problems?bridge=" + bridge).path("data"));
            assertThat(found.get().valueStream())
                    .map(problem -> problem.path("kind").asText() + ": "
                            + problem.path("title").asText() + ": " + problem.path("count"))
                    .containsExactly(expected);
            found.get()
                    .forEach(problem -> assertThat(count(problem))
                            .as("the events of %s", problem)
                            .isEqualTo(problem.path("count").asInt()));
        });
        return requireNonNull(found.get());
    }

    private static int count(JsonNode problem) {
        String query = problem.path("search")
                .propertyStream()
                .map(term -> term.getKey() + "=" + term.getValue().asText())
                .collect(Collectors.joining("&"));
        return RIG.gateway().get("/events/count?" + query).path("count").asInt();
    }
}
