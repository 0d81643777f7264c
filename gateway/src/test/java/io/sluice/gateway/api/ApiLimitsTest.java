package io.sluice.gateway.api;

import static io.sluice.gateway.harness.Texts.KB;
import static io.sluice.gateway.harness.Texts.MB;
import static io.sluice.gateway.harness.Texts.joined;
import static io.sluice.gateway.harness.Texts.nestedArrays;
import static io.sluice.gateway.harness.Texts.padded;
import static io.sluice.gateway.harness.Texts.quoted;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Edge;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.HeldLock;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.SlowClient;
import io.sluice.gateway.harness.TestGateway;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The limits that every route of the API shares, each at its edge. */
class ApiLimitsTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private static final String INFER = "/schemas/infer";

    private final TestGateway gateway = RIG.gateway();

    static Stream<Edge> bodies() {
        String interaction =
                "{'resource_type': 'T', 'action': 'A', 'origin': 'O', 'resource_id': 'r', 'interaction': %s}";
        return Stream.of(
                new Edge("bytes", 4 * MB, INFER, n -> padded("{'sample': '%s'}", n), 200, 413),
                new Edge("bytes with no key", KB, "/sessions", n -> padded("{'code': '%s'}", n), 401, 413),
                new Edge(
                        "tokens",
                        500_000,
                        "/filters/test",
                        n -> "{'filters': {'path': '/'}, 'data': {'body': [" + joined(n - 13, i -> "0") + "]}}",
                        200,
                        400),
                new Edge("depth", 1000, INFER, n -> "{'sample': " + nestedArrays(n - 1) + "}", 200, 400),
                new Edge("digits", 1000, INFER, n -> "{'sample': " + "1".repeat(n) + "}", 200, 400),
                new Edge(
                        "depth of a change",
                        100,
                        "/interactions",
                        n -> interaction.formatted("[".repeat(n - 1) + "0" + "]".repeat(n - 1)),
                        201,
                        422),
                new Edge(
                        "exponent of a change",
                        1000,
                        "/globals",
                        n -> "{'name': 'G', 'value': 1e" + n + "}",
                        201,
                        422));
    }

    @ParameterizedTest
    @MethodSource("bodies")
    void aBodyIsTakenUpToEachLimit(Edge edge) {
        edge.check(gateway);
    }

    @Test
    void aPageHasFiftyAndAtMostAThousand() {
        gateway.database().sql("INSERT INTO tenants (name) SELECT 't' || n FROM generate_series(1, 1001) n");

        assertThat(Stream.of("", "?limit=1000", "?limit=1001")
                        .map(query ->
                                gateway.get("/tenants" + query).path("data").size()))
                .containsExactly(50, 1000, 1000);
    }

    @ParameterizedTest
    @ValueSource(strings = {"bytes", "tokens"})
    void aBodyCountsUntilItsWorkEndsThoughItsCallerHungUp(String measure) {
        gateway.reload("outbound: {allow: 127.0.0.1}");
        Client tenant = gateway.asTenant(measure, "admin");
        Queue<HttpServerRequest> unanswered = new ConcurrentLinkedQueue<>();
        RIG.app().answer("/" + measure, (received, request) -> unanswered.add(request));
        String body = quoted("{'url': '%s', 'timeout': '30s', 'body': [%s]}"
                .formatted(
                        RIG.app().url("/" + measure),
                        measure.equals("tokens") ? joined(499_000, n -> "0") : " ".repeat(4 * MB - 100)));
        for (int i = 1; i <= 2; i++) {
            SlowClient caller = SlowClient.api(tenant, "POST", "/test-requests", body);
            RIG.app().await("/" + measure, i);
            caller.close();
        }
        String sample = quoted("{'sample': [" + joined(20_000, n -> "0") + "]}");

        assertThat(tenant.api("POST", INFER, sample).status()).isEqualTo(429);
        assertThat(gateway.api("POST", INFER, sample).status()).isEqualTo(200);
        assertThat(tenant.api("POST", INFER, quoted(padded("{'sample': '%s'}", 16 * KB)))
                        .status())
                .isEqualTo(200);

        Eventually.get(unanswered::size, count -> count == 2);
        unanswered.forEach(request -> request.response().end());
        Eventually.get(() -> tenant.api("POST", INFER, sample).status(), status -> status == 200);
    }

    @Test
    void repliesThatATenantDoesNotReadStopOnlyItsOwnLargeOnes() {
        Client idle = gateway.asTenant("idle", "viewer");
        Client other = gateway.asTenant("reader", "viewer");
        gateway.database().sql("""
            INSERT INTO interactions (id, number, created_at, occurred_at, size, timestamp_given, tenant,
              resource_type, action, origin, resource_id, uow_id, data)
            SELECT gen_random_uuid(), n, now(), now(), 1000000, false, tenant, 'T', 'A', 'O', n, 'u', to_jsonb(repeat('x', 1000000))
            FROM generate_series(1, 16) n, unnest('{idle,reader}'::text[]) tenant""");
        try (SlowClient first = SlowClient.api(idle, "GET", "/traces/u", "");
                SlowClient second = SlowClient.api(idle, "GET", "/traces/u", "")) {
            assertThat(List.of(first.status(), second.status())).containsOnly(200);

            Reply refused = idle.api("GET", "/traces/u?limit=1", "");

            assertThat(refused.status()).isEqualTo(503);
            assertThat(refused.header("Retry-After")).isNotNull();
            assertThat(idle.get("/traces/u/summary").path("total_interactions").asInt())
                    .isEqualTo(16);
            assertThat(SlowClient.api(other, "GET", "/traces/u", "").statusOnly())
                    .isEqualTo(200);
        }
        Eventually.get(() -> SlowClient.api(idle, "GET", "/traces/u", "").statusOnly(), status -> status == 200);
    }

    @Test
    void soManyChangesWaitToBeStored() throws Exception {
        List<SlowClient> calls;
        try (HeldLock lock = HeldLock.againstReads(gateway.database(), "catalog_version")) {
            lock.awaitWaiting(1);
            calls = Stream.generate(() -> SlowClient.api(gateway, "DELETE", "/globals/absent", ""))
                    .limit(257)
                    .toList();
            Eventually.get(() -> calls.stream().anyMatch(SlowClient::isAnswered), any -> any);
        }

        assertThat(calls.stream().map(SlowClient::statusOnly))
                .containsOnly(404, 503)
                .containsOnlyOnce(503);
    }
}
