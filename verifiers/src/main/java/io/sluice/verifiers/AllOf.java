package io.sluice.verifiers;

import java.time.Clock;
import java.util.List;

record AllOf(List<Verifier> checks) implements Verifier {
    @Override
    public Verdict verify(WebhookRequest request, Clock clock) {
        // Every check runs, so that the time taken does not tell which credential was right.
        Verdict result = Verdict.passed();
        for (Verifier check : checks) {
            Verdict verdict = check.verify(request, clock);
            if (verdict instanceof Verdict.Forbidden) {
                return verdict;
            }
            if (result.genuine()) {
                result = verdict;
            }
        }
        return result;
    }

    @Override
    public Credentials credentials() {
        return checks.stream().map(Verifier::credentials).reduce(Credentials.NONE, Credentials::and);
    }
}
