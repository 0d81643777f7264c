package io.sluice.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.harness.Hmac;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestGateway;
import java.net.URLEncoder;
import java.util.UUID;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** GitHub's hooks, from sender to application. */
class GitHubTest {
    /** The example in GitHub's "Validating webhook deliveries". */
    private static final String SECRET = "It's a Secret to Everybody";

    private static final String PUBLISHED_SIGNATURE =
            "sha256=757107ea0eb2509fc211221cce984b8a37570b6d7586c22c46f4379c8b043e17";

    private static Sink app;
    private static TestGateway gateway;

    @BeforeAll
    static void start() {
        app = new Sink();
        gateway = new TestGateway("""
                bridges:
                  - name: github
                    source: {provider: github, secret: "%1$s"}
                    destinations: {name: app, url: "%2$s"}
                  - name: by-action
                    source: {provider: github, secret: "%1$s", event_type: body.action}
                    destinations: {name: app, url: "%2$s"}
                """.formatted(SECRET, app.url("/app")));
    }

    @AfterAll
    static void stop() {
        gateway.close();
        app.close();
    }

    @Test
    void thePublishedExampleArrivesWithItsBytesAndSignature() {
        Reply reply = gateway.post(
                "/in/github", "Hello, World!", "X-Hub-Signature-256", PUBLISHED_SIGNATURE, "X-GitHub-Event", "ping");

        assertThat(reply.field("status")).isEqualTo("accepted");
        Sink.Received received = app.awaitEvent(reply.field("id"));
        assertThat(received.text()).isEqualTo("Hello, World!");
        assertThat(received.header("X-Hub-Signature-256")).isEqualTo(PUBLISHED_SIGNATURE);
        assertThat(gateway.event(reply.field("id")).path("event_type").asText()).isEqualTo("ping");
        assertThat(gateway.awaitDelivery(reply.field("id"), "delivered").path("attempts"))
                .hasSize(1);
    }

    @Test
    void aFormHookIsVerifiedAsSentAndReadAsItsPayload() {
        String form = "payload=" + URLEncoder.encode("{\"action\": \"opened\"}", UTF_8);

        Reply reply = gateway.post(
                "/in/by-action",
                form,
                "Content-Type",
                "application/x-www-form-urlencoded",
                "X-Hub-Signature-256",
                "sha256=" + Hmac.sha256Hex(SECRET, form));

        Sink.Received received = app.awaitEvent(reply.field("id"));
        assertThat(received.text()).isEqualTo(form);
        assertThat(received.header("Content-Type")).isEqualTo("application/x-www-form-urlencoded");
        assertThat(gateway.event(reply.field("id")).path("event_type").asText()).isEqualTo("opened");
    }

    @Test
    void aRedeliveryIsADuplicateOfTheFirst() {
        String[] headers = {
            "X-Hub-Signature-256",
            PUBLISHED_SIGNATURE,
            "X-GitHub-Delivery",
            UUID.randomUUID().toString()
        };
        Reply first = gateway.post("/in/github", "Hello, World!", headers);

        Reply second = gateway.post("/in/github", "Hello, World!", headers);

        assertThat(second.field("status")).isEqualTo("duplicate");
        assertThat(second.field("id")).isEqualTo(first.field("id"));
    }

    @Test
    void aChangedBodyIsRefused() {
        assertThat(gateway.post("/in/github", "Hello, World?", "X-Hub-Signature-256", PUBLISHED_SIGNATURE)
                        .status())
                .isEqualTo(401);
    }
}
