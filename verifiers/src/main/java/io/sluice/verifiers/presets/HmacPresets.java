package io.sluice.verifiers.presets;

import io.sluice.verifiers.Encoding;
import io.sluice.verifiers.Fact;
import io.sluice.verifiers.HmacAlgorithm;
import io.sluice.verifiers.HmacScheme;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.SignedString;
import java.util.List;

/** Senders that put an HMAC in a header. */
final class HmacPresets {
    private HmacPresets() {}

    static List<Preset> all() {
        return List.of(Preset.named("github")
                .scheme(new HmacScheme(
                        "X-Hub-Signature-256", HmacAlgorithm.SHA256, Encoding.HEX, "sha256=", SignedString.BODY, null))
                .type(Fact.header("X-GitHub-Event"))
                .key(Fact.header("X-GitHub-Delivery"))
                .build());
    }
}
