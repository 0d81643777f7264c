package io.sluice.verifiers.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.JWSHeader;
import com.nimbusds.jose.util.Base64URL;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.sluice.verifiers.Credentials;
import io.sluice.verifiers.HmacAlgorithm;
import io.sluice.verifiers.HmacKey;
import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Signer;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.Verifier;
import io.sluice.verifiers.WebhookRequest;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/** A JWT under an app's secret. The HMAC is computed here, since Nimbus refuses a secret shorter than the digest. */
public final class MondayScheme implements Scheme {
    private static final long LIFETIME_SECONDS = 300;

    @Override
    public Verifier verifier(Setup setup) {
        return Checks.noticingWhiteSpace(setup, given -> {
            Map<JWSAlgorithm, List<HmacKey>> keys = Map.of(
                    JWSAlgorithm.HS256, Checks.textKeys(HmacAlgorithm.SHA256, given.secrets()),
                    JWSAlgorithm.HS512, Checks.textKeys(HmacAlgorithm.SHA512, given.secrets()));
            return Checks.hiding(
                    Credentials.inHeader(Jwt.HEADER),
                    (request, clock) -> Jwt.check(request, clock, jwt -> verify(jwt, request, keys)));
        });
    }

    @Override
    public Optional<Signer> signer() {
        return Optional.of((request, secret, now) -> {
            JWTClaimsSet claims = new JWTClaimsSet.Builder()
                    .audience(request.url().isEmpty() ? null : request.url())
                    .claim("iat", now.getEpochSecond())
                    .claim("exp", now.getEpochSecond() + LIFETIME_SECONDS)
                    .build();
            byte[] signed = new SignedJWT(new JWSHeader(JWSAlgorithm.HS256), claims).getSigningInput();
            byte[] signature = new HmacKey(HmacAlgorithm.SHA256, secret.getBytes(UTF_8)).sign(List.of(signed));
            return Requests.withHeader(
                    request, Jwt.HEADER, new String(signed, UTF_8) + "." + Base64URL.encode(signature));
        });
    }

    private static Verdict verify(Jwt jwt, WebhookRequest request, Map<JWSAlgorithm, List<HmacKey>> keys) {
        SignedJWT token = jwt.token();
        if (!Checks.signedByAny(
                keys.getOrDefault(token.getHeader().getAlgorithm(), List.of()),
                List.of(token.getSigningInput()),
                token.getSignature().decode())) {
            return Checks.mismatch();
        }
        return jwt.claims().getAudience().isEmpty() || jwt.isFor(request)
                ? Verdict.passed()
                : Checks.refuse("the token's audience is another URL; behind a proxy, set server.public_url");
    }
}
