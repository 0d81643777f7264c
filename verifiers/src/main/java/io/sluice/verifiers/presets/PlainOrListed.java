package io.sluice.verifiers.presets;

import static java.util.Objects.requireNonNull;

import io.sluice.verifiers.HmacScheme;
import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Signer;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.Verifier;
import io.sluice.verifiers.WebhookRequest;
import java.time.Clock;
import java.util.List;
import java.util.Optional;

/** A sender whose one header holds either a bare digest, or a list with a time in it. */
record PlainOrListed(HmacScheme plain, HmacScheme listed) implements Scheme {
    @Override
    public Verifier verifier(Setup setup) {
        Verifier ofPlain = plain.verifier(setup);
        Verifier ofList = listed.verifier(setup);
        return new Verifier() {
            @Override
            public Verdict verify(WebhookRequest request, Clock clock) {
                return (isList(request) ? ofList : ofPlain).verify(request, clock);
            }

            @Override
            public Optional<String> diagnose(WebhookRequest request, Clock clock) {
                return (isList(request) ? ofList : ofPlain).diagnose(request, clock);
            }
        };
    }

    @Override
    public List<String> headers() {
        return plain.headers();
    }

    @Override
    public Optional<Signer> signer() {
        return plain.signer();
    }

    private boolean isList(WebhookRequest request) {
        return requireNonNull(listed.freshness()).timestamp().apply(request) != null;
    }
}
