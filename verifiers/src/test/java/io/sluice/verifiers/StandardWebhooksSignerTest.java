package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Against the example that the Standard Webhooks libraries share. */
class StandardWebhooksSignerTest {
    private static final String SECRET = "MfKQ9r8GKYqrTwjUPD8ILPZIo2LaLaSw";
    private static final String ID = "msg_p5jXN8AQM9LWM0D4loKWxJek";
    private static final String SIGNATURE = "v1,g0hM9SsE+OTPJTGt/tmIKtSyZlE3uFJELVlNIOLJ1OE=";

    @ParameterizedTest
    @ValueSource(strings = {"whsec_" + SECRET, SECRET})
    void itGivesThePublishedSignature(String secret) {
        assertThat(sign(secret))
                .isEqualTo(Map.of("webhook-id", ID, "webhook-timestamp", "1614265330", "webhook-signature", SIGNATURE));
    }

    @Test
    void aRotationGivesASignatureForEachSecret() {
        assertThat(sign("whsec_bmV3", SECRET).get("webhook-signature").split(" ", -1))
                .hasSize(2)
                .endsWith(SIGNATURE)
                .doesNotHaveDuplicates();
    }

    @ParameterizedTest
    @ValueSource(strings = {"whsec_", "whsec_hunter2!"})
    void aSecretThatIsNotBase64IsRefusedUnquoted(String secret) {
        assertThatThrownBy(() -> sign(secret)).hasMessageContaining("base64").hasMessageNotContaining("hunter2");
    }

    private static Map<String, String> sign(String... secrets) {
        return new StandardWebhooksSigner(List.of(secrets))
                .headers(ID, Instant.ofEpochSecond(1614265330), "{\"test\": 2432232314}".getBytes(UTF_8));
    }
}
