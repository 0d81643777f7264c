package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.CustomHandshake;
import io.sluice.gateway.config.Sender;
import io.sluice.gateway.config.Source;
import io.sluice.gateway.event.Transactions;
import io.sluice.gateway.store.HandshakeKeys;
import io.sluice.gateway.support.Failures;
import io.sluice.verifiers.Handshake;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.Verifier;
import io.vertx.core.Future;
import java.time.Clock;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;

/** Proves who sent a request, and answers handshakes. What needs I/O is left to the event loop as {@link Outcome.Waiting}. */
final class Authenticator {
    /** A second one is for a fresher copy, when the first lacks the key. */
    private static final int MAX_DOCUMENTS = 2;

    private final Clock clock;
    private final IngestVerticle.Shared shared;
    private final RuleRunner rules;
    private final Documents documents;
    private final HandshakeKeys keys;
    private final Handshakes handshakes;
    private final CustomHandshakes customHandshakes;

    Authenticator(
            Clock clock, IngestVerticle.Shared shared, RuleRunner rules, Documents documents, HandshakeKeys keys) {
        this.clock = clock;
        this.shared = shared;
        this.rules = rules;
        this.documents = documents;
        this.keys = keys;
        handshakes = new Handshakes(documents, keys);
        customHandshakes = new CustomHandshakes(shared.scripts(), rules);
    }

    /** @param genuine makes the outcome of a request that has passed, and is no handshake */
    Outcome admit(Arrival arrival, Function<Transactions, Outcome> genuine) {
        CustomHandshake custom = arrival.bridge().source().handshake();
        if (custom == null) {
            return admitAsUsual(arrival, genuine);
        }
        if (!custom.authenticate()) {
            return customHandshakes.answer(arrival, custom, () -> admitAsUsual(arrival, genuine));
        }
        Optional<Handshake.Answer> probe = Handshakes.find(arrival, false);
        Outcome outcome = authenticate(
                arrival,
                transactions -> customHandshakes.answer(
                        arrival,
                        custom,
                        () -> probe.map(answer -> handshakes.answer(arrival, answer))
                                .orElseGet(() -> passed(arrival, transactions, genuine))));
        // The preset's unsigned handshake still works for a sender that cannot reach the custom one.
        return probe.isPresent() ? unlessUnauthenticated(outcome, () -> answerProbe(arrival, probe.get())) : outcome;
    }

    private Outcome admitAsUsual(Arrival arrival, Function<Transactions, Outcome> genuine) {
        return Handshakes.find(arrival, false)
                .map(probe -> answerProbe(arrival, probe))
                .orElseGet(() -> authenticate(arrival, transactions -> passed(arrival, transactions, genuine)));
    }

    private Outcome answerProbe(Arrival arrival, Handshake.Answer probe) {
        return check(arrival.bridge().source().auth().forProbes(), arrival, () -> handshakes.answer(arrival, probe));
    }

    private Outcome authenticate(Arrival arrival, Function<Transactions, Outcome> next) {
        Source source = arrival.bridge().source();
        return check(
                source.auth().verifier(),
                arrival,
                () -> source.sender() instanceof Sender.Plugged plugged
                        ? new Outcome.Waiting(() -> shared.connectors().examine(arrival, plugged, next))
                        : checkAsPreset(arrival, () -> next.apply(Transactions.NONE)));
    }

    private Outcome passed(Arrival arrival, Transactions transactions, Function<Transactions, Outcome> genuine) {
        return Handshakes.find(arrival, true)
                .map(answer -> handshakes.answer(arrival, answer))
                .orElseGet(() -> genuine.apply(transactions));
    }

    private static Outcome unlessUnauthenticated(Outcome outcome, Supplier<Outcome> instead) {
        if (outcome instanceof Outcome.Waiting waiting) {
            return new Outcome.Waiting(() -> waiting.rest().get().map(next -> unlessUnauthenticated(next, instead)));
        }
        return outcome instanceof Outcome.Refused refused && refused.problem().status() == 401
                ? instead.get()
                : outcome;
    }

    private Outcome checkAsPreset(Arrival arrival, Supplier<Outcome> passed) {
        if (!(arrival.bridge().source().sender() instanceof Sender.Known sender)) {
            return passed.get();
        }
        if (sender.learnsKey()) {
            return new Outcome.Waiting(() -> keys.find(arrival.bridge().key(), sender.name())
                    .compose(kept -> resume(arrival, () -> checkWithKeptKey(arrival, sender, kept, passed)))
                    .otherwise(Refusals::notStored));
        }
        return sender.verifier() == null ? passed.get() : check(sender.verifier(), arrival, passed);
    }

    private Outcome checkWithKeptKey(
            Arrival arrival, Sender.Known sender, Optional<HandshakeKeys.Kept> kept, Supplier<Outcome> passed) {
        return kept.map(key -> check(
                        requireNonNull(sender.preset().scheme())
                                .verifier(sender.setup().withSecrets(List.of(key.key()))),
                        arrival,
                        passed))
                .orElseGet(() -> Refusals.of(new Verdict.Unauthenticated(
                        "there is no key yet: the source has no secret, and has had no handshake")));
    }

    private Outcome check(Verifier verifier, Arrival arrival, Supplier<Outcome> passed) {
        return follow(
                shared.diagnosis().explain(verifier.verify(arrival.request(), clock), verifier, arrival, clock),
                arrival,
                passed,
                MAX_DOCUMENTS);
    }

    private Outcome follow(Verdict verdict, Arrival arrival, Supplier<Outcome> passed, int documentsLeft) {
        if (!(verdict instanceof Verdict.NeedsDocument need)) {
            return verdict.genuine() ? passed.get() : Refusals.of(verdict);
        }
        if (documentsLeft == 0) {
            return Refusals.of(new Verdict.Unauthenticated("the sender's key is not among those that it publishes"));
        }
        return new Outcome.Waiting(() -> documents
                .get(arrival, need.url(), need.maxAge())
                .compose(
                        text -> resume(
                                arrival, () -> follow(need.resume().apply(text), arrival, passed, documentsLeft - 1)),
                        cause -> Future.succeededFuture(unfetched(cause))));
    }

    private Future<Outcome> resume(Arrival arrival, Supplier<Outcome> rest) {
        return Future.succeededFuture(rules.run(arrival, false, taken -> rest.get()));
    }

    private static Outcome unfetched(Throwable cause) {
        String reason = "the sender's certificate or keys could not be fetched: " + Failures.describe(cause);
        return cause instanceof Documents.Absent
                ? Refusals.of(new Verdict.Unauthenticated(reason))
                : Refusals.cannotCheck(reason);
    }
}
