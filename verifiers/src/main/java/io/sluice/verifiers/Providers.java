package io.sluice.verifiers;

import java.util.List;

/** The built-in presets. */
public final class Providers {
    private static final List<Provider> ALL = List.of(new Provider(
            "github",
            new HmacScheme(
                    "X-Hub-Signature-256", HmacAlgorithm.SHA256, Encoding.HEX, "sha256=", SignedString.BODY, null),
            "headers.X-GitHub-Event",
            "headers.X-GitHub-Delivery"));

    private Providers() {}

    public static List<Provider> all() {
        return ALL;
    }
}
