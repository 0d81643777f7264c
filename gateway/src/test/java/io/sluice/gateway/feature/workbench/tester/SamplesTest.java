package io.sluice.gateway.feature.workbench.tester;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.verifiers.Preset;
import io.sluice.verifiers.WebhookRequest;
import io.sluice.verifiers.presets.Guide;
import io.sluice.verifiers.presets.Presets;
import java.time.Instant;
import org.junit.jupiter.api.Test;

class SamplesTest {
    @Test
    void everyListedEventHasASampleOfItsTypeThatIsNoHandshakeAndNoDuplicate() {
        for (Preset preset : Presets.all()) {
            Guide guide = Guide.of(preset.name()).orElseThrow();
            for (Guide.EventType event : guide.events()) {
                String what = preset.name() + " " + event.type();
                WebhookRequest first = Samples.of(guide, event, Instant.EPOCH).request();
                WebhookRequest second = Samples.of(guide, event, Instant.now()).request();

                // A format of its own reads the type in the preset's place.
                if (preset.format().equals("webhook")) {
                    assertThat(preset.eventType().of(first))
                            .as(what)
                            .isEqualTo(guide.type() == null ? null : event.type());
                }
                assertThat(preset.handshakes())
                        .as(what)
                        .allMatch(handshake ->
                                handshake.answer(first, preset.setup("secret")).isEmpty());
                String key = preset.idempotencyKey().of(first);
                if (key != null) {
                    assertThat(preset.idempotencyKey().of(second)).as(what).isNotEqualTo(key);
                }
            }
        }
    }
}
