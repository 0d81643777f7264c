package io.sluice.verifiers.presets;

import static io.sluice.verifiers.presets.HmacFixtures.SECONDS;
import static io.sluice.verifiers.presets.HmacFixtures.SECRET;
import static io.sluice.verifiers.presets.HmacFixtures.base64;
import static io.sluice.verifiers.presets.HmacFixtures.hex;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.verifiers.Fact;
import io.sluice.verifiers.Handshake;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.Verifier;
import io.sluice.verifiers.WebhookRequest;
import java.net.URLEncoder;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

/** Where one sender differs from the rest. */
class HmacQuirksTest {
    private static final Clock CLOCK = Clock.fixed(Fixture.NOW, ZoneOffset.UTC);

    @Test
    void giteaSignsThePayloadOfAFormOrAGetAndNothingMayRideAlong() {
        String json = "{\"ref\": \"é & ü\"}";
        String form = "payload=" + URLEncoder.encode(json, UTF_8);
        WebhookRequest.Builder request = WebhookRequest.builder()
                .header("X-Gitea-Signature", hex("SHA256", json))
                .header("Content-Type", "application/x-www-form-urlencoded");

        assertThat(passes("gitea", request.body(form.getBytes(UTF_8)))).isTrue();
        assertThat(passes("gitea", request.body((form + "&payload=1").getBytes(UTF_8))))
                .isFalse();
        assertThat(passes("gitea", request.method("GET").query(form))).isFalse();
        assertThat(passes("gitea", request.body(new byte[0]))).isTrue();
    }

    @Test
    void hubSpotUndoesOnlySomeEscapesInTheUrl() {
        String time = SECONDS + "000";
        assertThat(passes(
                        "hubspot",
                        post("[]")
                                .url("https://example.com/in?to=a%40b%2Cc%20d")
                                .header("X-HubSpot-Request-Timestamp", time)
                                .header(
                                        "X-HubSpot-Signature-v3",
                                        base64("SHA256", "POSThttps://example.com/in?to=a@b,c%20d[]" + time))))
                .isTrue();
    }

    @Test
    void hubSpotItemsThatShareAnEventIdHaveDifferentKeys() {
        Fact key = preset("hubspot").idempotencyKey();

        assertThat(key.of(post("{\"eventId\":1,\"objectId\":7}").build())).isEqualTo("1:7");
        assertThat(key.of(post("{\"eventId\":1,\"objectId\":8}").build())).isEqualTo("1:8");
        assertThat(key.of(post("{\"objectId\":8}").build())).isNull();
    }

    @Test
    void aMixedBatchThatIsNotSplitHasNoTypeAndNoKey() {
        WebhookRequest batch = post("[{\"type\":\"track\",\"messageId\":\"1\"},{\"type\":\"page\"}]")
                .build();

        assertThat(preset("segment").eventType().of(batch)).isNull();
        assertThat(preset("segment").idempotencyKey().of(batch)).isNull();
    }

    @Test
    void stripeIgnoresOtherVersionsAndCannotBeGivenASecondTime() {
        String old = hex("SHA256", "1000.{}");

        assertThat(passes(
                        "stripe",
                        post("{}")
                                .header("Stripe-Signature", "t=" + SECONDS + ",v0=" + hex("SHA256", SECONDS + ".{}"))))
                .isFalse();
        assertThat(passes("stripe", post("{}").header("Stripe-Signature", "t=1000,t=" + SECONDS + ",v1=" + old)))
                .isFalse();
        assertThat(passes("stripe", post("{}").header("Stripe-Signature", "t=" + SECONDS + ",t=1000,v1=" + old)))
                .isFalse();
    }

    @Test
    void theSignerWritesTimeInEachSendersUnit() {
        assertThat(signed("slack").header("X-Slack-Request-Timestamp")).isEqualTo("1768471200");
        assertThat(signed("hubspot").header("X-HubSpot-Request-Timestamp")).isEqualTo("1768471200000");
        assertThat(signed("zendesk").header("X-Zendesk-Webhook-Signature-Timestamp"))
                .isEqualTo("2026-01-15T10:00:00Z");
        assertThat(signed("paddle").header("Paddle-Signature"))
                .isEqualTo("ts=1768471200;h1=" + hex("SHA256", "1768471200:{}"));
    }

    @Test
    void aSignedEventIsNotSwallowedByAnUnsignedHandshake() {
        assertThat(answers("asana", post("{}").header("X-Hook-Secret", "k").header("X-Hook-Signature", "00")))
                .isEmpty();
        assertThat(answers("notion", post("{\"type\":\"page.created\",\"verification_token\":\"k\"}")))
                .isEmpty();
        assertThat(answers("dropbox", post("{}").query("challenge=c"))).isEmpty();
        assertThat(answers(
                        "bitbucket",
                        post("{}").header("X-Event-Key", "diagnostics:ping").header("X-Hub-Signature", "00")))
                .isEmpty();
    }

    @Test
    void anOfferedKeyMustBeShortAndPrintable() {
        for (String key : List.of("", "a\r\nSet-Cookie: b", "é", "k".repeat(513))) {
            assertThat(answers("asana", post("").header("X-Hook-Secret", key)))
                    .singleElement()
                    .isInstanceOf(Handshake.Refuse.class);
        }
    }

    @Property(seed = "1", tries = 200)
    void anyHeaderIsRefusedAndExplainedWithoutTheExpectedSignature(@ForAll String header) {
        Verifier verifier = preset("stripe").scheme().verifier(preset("stripe").setup(SECRET));
        WebhookRequest request = post("{}")
                .header("Stripe-Signature", "t=" + SECONDS + ",v1=" + header)
                .build();

        assertThat(verifier.verify(request, CLOCK).genuine()).isFalse();
        assertThat(verifier.diagnose(request, CLOCK).orElse("")).doesNotContain(SECRET, hex("SHA256", SECONDS + ".{}"));
    }

    private static List<Handshake.Answer> answers(String name, WebhookRequest.Builder request) {
        return preset(name).handshakes().stream()
                .flatMap(handshake ->
                        handshake.answer(request.build(), preset(name).setup(SECRET)).stream())
                .toList();
    }

    private static WebhookRequest signed(String name) {
        return preset(name)
                .signer()
                .orElseThrow()
                .sign(post("{}").url(HmacFixtures.URL).build(), SECRET, Fixture.NOW);
    }

    private static boolean passes(String name, WebhookRequest.Builder request) {
        return preset(name)
                .scheme()
                .verifier(preset(name).setup(SECRET))
                .verify(request.build(), CLOCK)
                .genuine();
    }

    private static WebhookRequest.Builder post(String body) {
        return WebhookRequest.builder().body(body.getBytes(UTF_8));
    }

    private static Preset preset(String name) {
        return Presets.named(name).orElseThrow();
    }
}
