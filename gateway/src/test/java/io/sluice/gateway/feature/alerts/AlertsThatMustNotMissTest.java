package io.sluice.gateway.feature.alerts;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestGateway;
import io.sluice.router.Json;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Everything is set off at the start, so that the tests share their waiting. */
class AlertsThatMustNotMissTest {
    private static Sink app;
    private static TestGateway gateway;
    private static Client shop;

    @BeforeAll
    static void start() {
        app = new Sink();
        gateway = new TestGateway("""
            outbound: {allow: 127.0.0.1}
            bridges:
              - {name: down, source: {auth: none}, destinations: {name: app, url: "APP/500", concurrency: 1}}
              - {name: locked, source: {auth: none}, destinations: {name: app, url: "APP/401"}}
            alert_channels:
              - {name: ops, url: "APP/ops"}
            alerts:
              - {name: rate, 'on': failure_rate, bridge: down, notify: ops}
              - {name: failing, 'on': destination_failing, notify: [ops], channels: {url: "APP/own"}}
              - {name: quiet, 'on': destination_failing, bridge: locked, channels: {url: "APP/quiet"}}
              - {name: outage, tenant: shop, 'on': destination_failing, resolve_after: 0, channels: {url: "APP/outage"}}
              - {name: filed, tenant: shop, 'on': destination_failing, bridge: pay, destination: app, resolve_after: 0, channels: {url: "APP/filed"}}
              - {name: refunds, 'on': metric, metric: refunds, threshold: 0, resolve_after: 0, channels: {url: "APP/refunds"}}
              - {name: slump, 'on': metric, metric: sales, operator: lt, threshold: 100, channels: {url: "APP/slump"}}
            """.replace("APP", app.url("")));
        call("POST", "/alerts/quiet/snooze", "{'for': '1h'}");
        app.answer("/500", 500);
        app.answer("/401", 401);
        IntStream.range(0, 7).forEach(number -> gateway.post("/in/down", "{}"));
        IntStream.range(0, 3).forEach(number -> gateway.post("/in/locked", "{}"));
        app.answer("/pay", 422);
        shop = gateway.asTenant("shop", "admin");
        asShop("POST", "/bridges", pay("'name': 'app'"));
        asShop(
                "POST",
                "/alerts",
                "{'name': 'stored', 'on': 'destination_failing', 'bridge': 'pay', 'destination': 'app', 'resolve_after': 0, 'channels': {'url': '"
                        + app.url("/stored") + "'}}");
        IntStream.range(0, 3).forEach(number -> gateway.post("/t/shop/in/pay", "{}"));
        record("REFUNDED", "north", 1);
        record("PAID", "north", 150);
        record("PAID", "south", 52.499);
        call("POST", "/interaction-metrics", "{'name': 'refunds', 'metric_type': 'COUNT', 'action': 'REFUNDED'}");
        call(
                "POST",
                "/interaction-metrics",
                "{'name': 'sales', 'metric_type': 'SUM', 'action': 'PAID', 'field': 'interaction.total', 'group_by': ['interaction.shop'], 'time_window': '1h', 'unit': 'EUR'}");
    }

    @AfterAll
    static void stop() {
        app.close();
        gateway.close();
    }

    @Test
    void anOpenBreakerDoesNotKeepAFailureRateGreen() {
        Eventually.check(() -> assertThat(
                        gateway.get("/alerts/rate").at("/firing/0/current").asText())
                .startsWith(
                        "5 of 5 attempts to down/app failed in the last 5m, and its breaker holds back 7 deliveries"));
    }

    @Test
    void oneAlertCoversServerErrorsAndRefusalsOnItsOwnAndItsSharedChannels() {
        assertThat(app.await("/own", 2))
                .map(one -> one.json().path("subject").asText())
                .containsExactlyInAnyOrder("down/app", "locked/app");
        assertThat(app.await("/ops", 3))
                .map(one -> one.json().path("alert").asText())
                .containsExactlyInAnyOrder("rate", "failing", "failing");
    }

    @Test
    void whatFiresDuringASnoozeIsToldWhenItEnds() {
        Eventually.check(() -> assertThat(gateway.get("/alerts/quiet/history")
                        .at("/data/0/messages/0/status")
                        .asText())
                .isEqualTo("cancelled"));
        JsonNode alert = gateway.get("/alerts/quiet");
        assertThat(alert.path("state").asText()).isEqualTo("firing");
        assertThat(alert.path("snoozed_until").isTextual()).isTrue();
        assertThat(app.at("/quiet")).isEmpty();
        assertThat(send("POST", "/alerts/quiet/snooze", "{'for': '31d'}").status())
                .isEqualTo(422);

        call("DELETE", "/alerts/quiet/snooze", "");

        assertThat(app.await("/quiet", 1).get(0).json().path("fired_at")).isEqualTo(alert.at("/firing/0/since"));
    }

    @Test
    void aRenamedMetricIsStillWatchedAndItsFiguresStayCurrent() {
        app.await("/refunds", 1);

        assertThat(call("PUT", "/interaction-metrics/refunds", "{'name': 'returns'}")
                        .path("alerts")
                        .toString())
                .isEqualTo("[\"refunds\"]");
        assertThat(call("POST", "/interaction-metrics", "{'name': 'refunds', 'metric_type': 'COUNT', 'action': 'NONE'}")
                        .path("alerts"))
                .isEmpty();
        record("REFUNDED", "north", 1);

        JsonNode alert = Eventually.get(
                () -> gateway.get("/alerts/refunds"),
                found -> found.at("/firing/0/current").asText().startsWith("returns is 2"));
        assertThat(alert.path("firing")).hasSize(1);
        assertThat(alert.at("/firing/0/summary").asText()).isEqualTo("refunds is 1, which is above 0.");
        assertThat(alert.path("condition").asText()).isEqualTo("The metric returns is above 0");
        assertThat(gateway.get("/alerts/refunds/history").path("data")).hasSize(1);
    }

    @Test
    void anIncidentFollowsItsRenamedDestinationAndSaysWhyItEnds() {
        List<String> alerts = List.of("outage", "filed", "stored");
        alerts.forEach(alert -> assertThat(
                        app.await("/" + alert, 1).get(0).json().path("summary").asText())
                .endsWith(" answered 4xx or 3xx."));

        asShop("PUT", "/bridges/pay", pay("'name': 'billing', 'renamed_from': 'app'"));

        for (String alert : alerts) {
            Eventually.check(() -> assertThat(
                            shop.get("/alerts/" + alert).at("/firing/0/current").asText())
                    .startsWith("3 of 3 attempts to pay/billing failed"));
            assertThat(shop.get("/alerts/" + alert).path("error").isNull()).isTrue();
        }
        app.answer("/pay", 200);
        IntStream.range(0, 5).forEach(number -> gateway.post("/t/shop/in/pay", "{}"));

        for (String alert : alerts) {
            List<Sink.Received> told = app.await("/" + alert, 2);
            assertThat(told).hasSize(2);
            assertThat(told.get(1).json().path("incident"))
                    .isEqualTo(told.get(0).json().path("incident"));
            assertThat(told.get(1).json().path("summary").asText())
                    .startsWith("pay/billing has recovered: 5 of 8 attempts succeeded in the last 2m");
        }
    }

    @Test
    void aGroupThatLeavesTheWindowIsBelowTheThreshold() {
        assertThat(app.await("/slump", 1).get(0).json().path("subject").asText())
                .contains("south");
        assertThat(app.at("/slump").get(0).json().path("summary").asText()).contains("is 52.50 EUR over");

        gateway.database()
                .sql(
                        "UPDATE interactions SET occurred_at = now() - interval '2 hours' WHERE data ->> 'total' = '150' RETURNING 1");

        assertThat(app.await("/slump", 2).get(1).json().path("summary").asText())
                .contains("north", "is 0.00 EUR over the last 1h, which is below 100.00 EUR.");
    }

    @Test
    void aSharedChannelIsTriedBeforeSavingChangedOnceForAllAndKeptWhileInUse() {
        String pager = "{'name': 'pager', 'url': '" + app.url("/pager") + "', 'headers': {'Authorization': '%s'}}";
        assertThat(call("POST", "/alert-channels/test", pager.formatted("first"))
                        .path("ok")
                        .asBoolean())
                .isTrue();
        assertThat(send("GET", "/alert-channels/pager", "").status()).isEqualTo(404);
        String alert = "{'name': 'paged', 'on': 'auth_failures', 'notify': ['pager']}";
        assertThat(send("POST", "/alerts", alert).field("detail")).startsWith("notify: there is no channel named");
        assertThat(send("POST", "/alerts", "{'name': 'mute', 'on': 'auth_failures'}")
                        .field("detail"))
                .startsWith("channels: is required");

        assertThat(call("POST", "/alert-channels", pager.formatted("second")).toString())
                .doesNotContain("second");
        assertThat(gateway.api(
                                "PUT",
                                "/alerts/paged",
                                call("POST", "/alerts", alert).toString())
                        .status())
                .isEqualTo(200);
        call("POST", "/alert-channels/test", pager.formatted("[redacted]"));
        call("POST", "/secrets", "{'name': 'PAGER', 'value': 'third'}");
        assertThat(call("PUT", "/alert-channels/pager", pager.formatted("{{secret.PAGER}}"))
                        .path("used_by")
                        .toString())
                .isEqualTo("[\"paged\"]");
        call("POST", "/alerts/test", "{'notify': 'pager'}");
        call("PUT", "/secrets/PAGER", "{'value': 'fourth'}");
        call("POST", "/alerts/paged/test", "");

        assertThat(app.at("/pager"))
                .map(one -> one.header("Authorization"))
                .containsExactly("first", "second", "third", "fourth");
        assertThat(send("DELETE", "/alert-channels/pager", "").field("detail"))
                .contains("in use by these alerts: paged");
        assertThat(send("DELETE", "/alert-channels/ops", "").status()).isEqualTo(409);
        call("POST", "/alerts", "{'name': 'reloads', 'on': 'reload_refused', 'notify': 'pager'}");
        assertThat(gateway.asTenant("default", "admin")
                        .api("PUT", "/alert-channels/pager", "{\"url\": \"" + app.url("/other") + "\"}")
                        .status())
                .isEqualTo(403);
    }

    private static String pay(String naming) {
        return "{'name': 'pay', 'source': {'auth': 'none'}, 'destinations': [{%s, 'url': '%s', 'max_retries': 0}]}"
                .formatted(naming, app.url("/pay"));
    }

    private static void asShop(String method, String path, String body) {
        Reply reply = shop.api(method, path, body.replace('\'', '"'));
        assertThat(reply.status()).as("%s %s gave %s", method, path, reply).isBetween(200, 201);
    }

    private static void record(String action, String shop, Number total) {
        call(
                "POST",
                "/interactions",
                "{'resource_id': '1', 'resource_type': 'ORDER', 'action': '%s', 'origin': 'WEB', 'interaction': {'shop': '%s', 'total': %s}}"
                        .formatted(action, shop, total));
    }

    private static JsonNode call(String method, String path, String body) {
        Reply reply = send(method, path, body);
        assertThat(reply.status()).as("%s %s gave %s", method, path, reply).isBetween(200, 204);
        return reply.status() == 204 ? Json.object() : reply.json();
    }

    private static Reply send(String method, String path, String body) {
        return gateway.api(method, path, body.replace('\'', '"'));
    }
}
