package io.sluice.verifiers.presets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.verifiers.AddressRanges;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.TrustedProxies;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.WebhookRequest;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.time.Clock;
import java.time.ZoneOffset;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import java.util.function.IntFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each limit on a check holds exactly. */
class VerifierLimitsTest {
    private static final Clock CLOCK = Clock.fixed(Fixture.NOW, ZoneOffset.UTC);
    private static final String SECRET = "a-secret";

    @Test
    void theLast32HopsAreRead() {
        TrustedProxies proxies = new TrustedProxies(AddressRanges.parse(List.of("192.0.2.0/24")));
        IntFunction<String> clientOf =
                hops -> proxies.clientAddress("192.0.2.1", List.of("203.0.113.5" + ", 192.0.2.2".repeat(hops - 1)));

        assertThat(clientOf.apply(32)).isEqualTo("203.0.113.5");
        assertThat(clientOf.apply(33)).isEqualTo("192.0.2.2");
    }

    @Test
    void eightEd25519SignaturesAreTried() throws GeneralSecurityException {
        KeyPair keys = KeyPairGenerator.getInstance("Ed25519").generateKeyPair();
        byte[] encoded = keys.getPublic().getEncoded();
        String secret = "whpk_" + base64(Arrays.copyOfRange(encoded, encoded.length - 32, encoded.length));
        String time = Long.toString(Fixture.NOW.getEpochSecond());
        String right = sign(keys, "id." + time + ".{}");
        String wrong = sign(keys, "another");
        IntFunction<Verdict> rightAt = place -> verify(
                "standard_webhooks",
                secret,
                post("{}")
                        .header("webhook-id", "id")
                        .header("webhook-timestamp", time)
                        .header("webhook-signature", (wrong + " ").repeat(place - 1) + right)
                        .build());

        assertThat(rightAt.apply(8)).isEqualTo(Verdict.passed());
        assertThat(rightAt.apply(9)).isInstanceOf(Verdict.Unauthenticated.class);
    }

    @Test
    void twilioMaySignAFormOfOneMegabyte() {
        IntFunction<Verdict> ofSize = bytes -> {
            WebhookRequest form = post("a=" + "x".repeat(bytes - 2))
                    .url(HmacFixtures.URL)
                    .header("Content-Type", "application/x-www-form-urlencoded")
                    .build();
            return verify(
                    "twilio", SECRET, preset("twilio").signer().orElseThrow().sign(form, SECRET, Fixture.NOW));
        };

        assertThat(ofSize.apply(1024 * 1024)).isEqualTo(Verdict.passed());
        assertThat(ofSize.apply(1024 * 1024 + 1))
                .isEqualTo(new Verdict.Unauthenticated("the form is larger than 1 MB"));
    }

    @ParameterizedTest
    @CsvSource({"monday, 4096", "slack, 16384"})
    void aHandshakeIsSmallAsSentAndOnceInflated(String name, int most) {
        assertThat(isHandshake(name, challenge(most).build())).isTrue();
        assertThat(isHandshake(name, challenge(most + 1).build())).isFalse();

        WebhookRequest inflated = challenge(most + 1).build();
        assertThat(isHandshake(
                        name,
                        post("a few compressed bytes")
                                .inflatedBody(inflated::body)
                                .parsedBody(inflated::parsedBody)
                                .build()))
                .isFalse();
    }

    private static WebhookRequest.Builder challenge(int bytes) {
        String start = "{\"type\":\"url_verification\",\"challenge\":\"";
        return post(start + "x".repeat(bytes - start.length() - 2) + "\"}").header("Content-Type", "application/json");
    }

    private static boolean isHandshake(String name, WebhookRequest request) {
        return preset(name).handshakes().stream()
                .anyMatch(handshake ->
                        handshake.answer(request, preset(name).setup(SECRET)).isPresent());
    }

    private static String sign(KeyPair keys, String text) throws GeneralSecurityException {
        Signature signature = Signature.getInstance("Ed25519");
        signature.initSign(keys.getPrivate());
        signature.update(text.getBytes(UTF_8));
        return "v1a," + base64(signature.sign());
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static Verdict verify(String name, String secret, WebhookRequest request) {
        return preset(name).scheme().verifier(preset(name).setup(secret)).verify(request, CLOCK);
    }

    private static WebhookRequest.Builder post(String body) {
        return WebhookRequest.builder().body(body.getBytes(UTF_8));
    }

    private static Preset preset(String name) {
        return Presets.named(name).orElseThrow();
    }
}
