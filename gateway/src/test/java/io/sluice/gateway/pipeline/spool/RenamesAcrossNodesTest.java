package io.sluice.gateway.pipeline.spool;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.TestGateway;
import io.sluice.gateway.harness.Texts;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** Destinations are renamed on one node while another, with a spool, cannot hear of it. */
class RenamesAcrossNodesTest {
    private static final String ON = "enabled: true";
    private static final String LOOPBACK = "outbound: {allow_loopback: true}\n";

    private final SpoolRig rig = new SpoolRig();

    @AfterEach
    void stop() {
        rig.close();
    }

    @Test
    void eachDestinationGetsItsOwnThroughASwapASpoolAndAFileThatOverridesTheBridge() {
        rig.start(ON, LOOPBACK);
        change(rig.gateway, "POST", "/bridges", bridge("shop", to("one", "billing", ""), to("two", "stock", "")));
        change(rig.gateway, "POST", "/bridges", bridge("moved", to("one", "moved", ""), to("two", "none", "")));
        change(rig.gateway, "PUT", "/bridges/moved", bridge("moved", to("two", "moved", "renamed_from: one")));
        CompletableFuture<HttpServerRequest> held = rig.app.holdFirst("/billing");
        String failing = send(rig.gateway, "shop", "billing");
        held.join();

        try (TestGateway other = new TestGateway(rig.database, LOOPBACK)) {
            rig.cut();
            String spooled = send(rig.gateway, "shop", "stock");
            String second = send(rig.gateway, "shop", "stock");
            change(
                    other,
                    "PUT",
                    "/bridges/shop",
                    bridge("shop", to("two", "billing", "renamed_from: one"), to("one", "stock", "renamed_from: two")));
            held.join().response().setStatusCode(410).end();
            rig.mendAndDrain();

            assertThat(eventsAt("/stock", 2)).containsExactly(spooled, second);
            String retry = "/deliveries/"
                    + other.awaitDelivery(failing, "failed").path("id").asText() + "/retry";
            change(other, "POST", retry, "");
            assertThat(other.awaitDelivery(failing, "delivered")
                            .path("destination")
                            .asText())
                    .isEqualTo("two");

            change(
                    other,
                    "PUT",
                    "/bridges/shop",
                    bridge("shop", to("three", "billing", "renamed_from: two"), to("one", "stock", "paused: true")));
            String waiting = send(other, "shop", "stock");
            rig.cut();
            String ofDeleted = send(rig.gateway, "moved", "moved");
            rig.stop();
            change(other, "DELETE", "/bridges/moved", "");
            rig.network.mend();

            // The file has a name that the stored bridge has taken over, and one that it has given up.
            rig.start(
                    ON,
                    LOOPBACK
                            + "bridges: [%s, %s]"
                                    .formatted(
                                            bridge("shop", to("one", "stock", ""), to("two", "audit", "")),
                                            bridge(
                                                    "moved",
                                                    to("two", "moved", ""),
                                                    to("left", "left", "paused: true"))));
            String ofFile = send(rig.gateway, "shop", "audit");

            assertThat(eventsAt("/stock", 3)).containsExactly(spooled, second, waiting);
            assertThat(eventsAt("/audit", 1)).containsExactly(ofFile);
            assertThat(eventsAt("/moved", 1)).containsExactly(ofDeleted);
            assertThat(eventsAt("/billing", 2)).containsExactly(failing, failing);
        }

        // As if a node that still had the stored bridge had queued this one, and then deleted the bridge.
        send(rig.gateway, "moved", "left");
        rig.database.sql(
                "UPDATE pending SET turn = 1; INSERT INTO bridge_removals (tenant, bridge) VALUES ('default', 'moved') ON CONFLICT DO NOTHING");
        Eventually.check(() -> assertThat(rig.database.sql("SELECT turn FROM pending WHERE destination = 'left'"))
                .containsExactly("0"));
    }

    private List<String> eventsAt(String path, int count) {
        return rig.app.await(path, count).stream()
                .map(one -> one.header("Sluice-Event-Id"))
                .toList();
    }

    private String to(String name, String service, String more) {
        return "{name: %s, url: '%s', filters: {body.for: %s}, order_by: body.for, %s}"
                .formatted(name, rig.app.url("/" + service), service, more);
    }

    private static String bridge(String name, String... destinations) {
        return "{name: %s, source: {auth: none}, destinations: [%s]}".formatted(name, String.join(", ", destinations));
    }

    private static void change(Client node, String method, String path, String yaml) {
        Reply reply = node.api(method, path, yaml.isEmpty() ? "" : Texts.yamlAsJson(yaml));
        assertThat(reply.status()).as(reply.text()).isLessThan(300);
    }

    private static String send(Client node, String bridge, String service) {
        return Rig.accepted(node.post("/in/" + bridge, "{\"for\": \"" + service + "\"}"));
    }
}
