package io.sluice.verifiers.presets;

import io.sluice.verifiers.Setup;
import io.sluice.verifiers.WebhookRequest;
import java.net.URI;
import java.time.Instant;
import java.util.List;
import java.util.Map;

/**
 * A request as one sender makes it, signed by the test's own code from the sender's description.
 *
 * @param wrongSetup the same but for another key
 * @param documents what the URLs that the check asks for hold
 * @param proofHeaders without any one of these it must fail
 * @param tamperedBody a change that the signature covers; null where it does not cover the body
 * @param ages whether it must fail a day later, with the preset's own tolerance
 */
record Fixture(
        String preset,
        Setup setup,
        Setup wrongSetup,
        WebhookRequest genuine,
        Map<URI, String> documents,
        List<String> proofHeaders,
        String tamperedBody,
        boolean ages,
        String eventType,
        String idempotencyKey) {
    /** When every fixture is signed. */
    static final Instant NOW = Instant.parse("2026-01-15T10:00:00Z");

    @Override
    public String toString() {
        return preset;
    }
}
