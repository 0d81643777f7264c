package io.sluice.verifiers.schemes;

import io.sluice.verifiers.Credentials;
import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Signer;
import io.sluice.verifiers.Verifier;
import java.util.List;
import java.util.Optional;

/** A signing token, known by its "whsec_", or else a secret token. The first never falls back to the second. */
public final class GitLabScheme implements Scheme {
    private static final HeaderTokenScheme TOKEN = new HeaderTokenScheme("X-Gitlab-Token");

    @Override
    public Verifier verifier(Setup setup) {
        List<Scheme> schemes =
                setup.secrets().stream().map(GitLabScheme::schemeOf).distinct().toList();
        if (schemes.size() > 1) {
            throw new IllegalArgumentException(
                    "mixes a signing token (whsec_) with a secret token, which would let unsigned requests in; keep one kind");
        }
        // GitLab may send the secret token beside a signature.
        return Checks.hiding(
                Credentials.inHeader(TOKEN.header()), (schemes.isEmpty() ? TOKEN : schemes.get(0)).verifier(setup));
    }

    @Override
    public List<String> headers() {
        return TOKEN.headers();
    }

    @Override
    public Optional<Signer> signer() {
        return Optional.of((request, secret, now) ->
                schemeOf(secret).signer().orElseThrow().sign(request, secret, now));
    }

    private static Scheme schemeOf(String secret) {
        return secret.strip().startsWith(StandardWebhooksScheme.SHARED_KEY) ? StandardWebhooksScheme.STANDARD : TOKEN;
    }
}
