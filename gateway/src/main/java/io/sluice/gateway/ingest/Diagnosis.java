package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.support.Throttle;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.Verifier;
import io.sluice.verifiers.presets.Presets;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** Adds the likely mistake to the reason for a refusal. Anyone can cause one, so the work is capped. Verticles share it. */
public final class Diagnosis {
    private static final int EACH_SECOND = 20;
    private static final int LARGEST_BODY = 1024 * 1024;

    private final Throttle throttle = new Throttle(EACH_SECOND);

    Verdict explain(Verdict verdict, Verifier verifier, Arrival arrival, Clock clock) {
        if (!(verdict instanceof Verdict.Unauthenticated refusal)
                || arrival.message().body().length > LARGEST_BODY
                || !throttle.tryPass()) {
            return verdict;
        }
        Optional<String> mistake = refusal.reason().startsWith("missing") ? otherProvider(arrival) : Optional.empty();
        return mistake.or(() -> verifier.diagnose(arrival.request(), clock))
                .<Verdict>map(hint -> new Verdict.Unauthenticated(refusal.reason() + "; " + hint))
                .orElse(verdict);
    }

    private static Optional<String> otherProvider(Arrival arrival) {
        List<String> others = Presets.suggestedBy(arrival.request()).stream()
                .filter(name -> !name.equals(arrival.bridge().source().provider()))
                .toList();
        if (others.isEmpty()) {
            return Optional.empty();
        }
        String header = requireNonNull(
                        Presets.named(others.get(0)).orElseThrow().scheme())
                .headers()
                .stream()
                .filter(name -> arrival.request().header(name) != null)
                .findFirst()
                .orElseThrow();
        return Optional.of(
                "the request has " + header + ", the header of another provider: " + String.join(" or ", others));
    }
}
