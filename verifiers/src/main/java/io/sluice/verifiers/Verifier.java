package io.sluice.verifiers;

import java.time.Clock;
import java.util.List;

/** One check of who sent a request. Immutable, so threads may share it. */
public interface Verifier {
    Verdict verify(WebhookRequest request, Clock clock);

    /** Where this check expects a shared credential, which must then be neither stored nor forwarded. */
    default Credentials credentials() {
        return Credentials.NONE;
    }

    /** Passes when every check does, and otherwise gives the first refusal. No checks pass everything. */
    static Verifier allOf(List<Verifier> checks) {
        return new AllOf(List.copyOf(checks));
    }
}
