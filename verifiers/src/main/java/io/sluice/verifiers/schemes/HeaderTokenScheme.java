package io.sluice.verifiers.schemes;

import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.SharedCredentials;
import io.sluice.verifiers.Signer;
import io.sluice.verifiers.Tokens;
import io.sluice.verifiers.Verifier;
import java.util.List;
import java.util.Optional;

/** The secret itself, in a header. A preset's "header" setting, where it has one, names another. */
public record HeaderTokenScheme(String header) implements Scheme {
    @Override
    public Verifier verifier(Setup setup) {
        String name = setup.settings().path("header").asText(header);
        return Checks.noticingWhiteSpace(setup, given -> SharedCredentials.header(name, Tokens.of(given.secrets())));
    }

    @Override
    public List<String> headers() {
        return header.equals("Authorization") ? List.of() : List.of(header);
    }

    @Override
    public Optional<Signer> signer() {
        return Optional.of((request, secret, now) -> Requests.withHeader(request, header, secret));
    }
}
