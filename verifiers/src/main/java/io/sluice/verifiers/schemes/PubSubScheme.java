package io.sluice.verifiers.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.nimbusds.jose.JOSEException;
import com.nimbusds.jose.JWSAlgorithm;
import com.nimbusds.jose.jwk.JWKSet;
import com.nimbusds.jose.jwk.RSAKey;
import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.sluice.verifiers.Credentials;
import io.sluice.verifiers.ExactJson;
import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.Verifier;
import io.sluice.verifiers.WebhookRequest;
import java.net.URI;
import java.security.PublicKey;
import java.text.ParseException;
import java.time.Duration;
import java.util.List;
import java.util.Optional;

/** Google's OpenID Connect token for one service account. Its claims are checked before any key is fetched. */
public final class PubSubScheme implements Scheme {
    public static final String SETTINGS = """
            {"type": "object", "additionalProperties": false, "required": ["email"], "properties": {
              "email": {"type": "string", "minLength": 1,
                "description": "The service account that the subscription pushes as."},
              "audience": {"type": "string", "minLength": 1,
                "description": "The subscription's audience. By default, the URL that was called."},
              "certs_url": {"type": "string", "pattern": "^https?://",
                "description": "Where to fetch the signing keys in place of Google, for an emulator or a test."}}}
            """;

    private static final String GOOGLE_CERTS = "https://www.googleapis.com/oauth2/v1/certs";
    private static final List<String> ISSUERS = List.of("https://accounts.google.com", "accounts.google.com");
    private static final Duration KEYS_KEPT = Duration.ofHours(1);

    /** A key id that is not known may be new, or made up. */
    private static final Duration KEYS_KEPT_WHEN_LACKING = Duration.ofSeconds(2);

    @Override
    public Verifier verifier(Setup setup) {
        JsonNode settings = setup.settings();
        if (settings.path("email").asText().isEmpty()) {
            throw new IllegalArgumentException(
                    "needs email, since anyone can get a token from Google for any audience");
        }
        URI certs = Urls.setting("certs_url", settings.path("certs_url").asText(GOOGLE_CERTS));
        return Checks.hiding(
                Credentials.inHeader(Jwt.HEADER),
                (request, clock) -> Jwt.check(
                        request,
                        clock,
                        jwt -> wrongClaim(jwt, request, settings)
                                .map(Checks::refuse)
                                .orElseGet(() -> verify(jwt.token(), certs))));
    }

    private static Optional<String> wrongClaim(Jwt jwt, WebhookRequest request, JsonNode settings) {
        JWTClaimsSet claims = jwt.claims();
        if (!JWSAlgorithm.RS256.equals(jwt.token().getHeader().getAlgorithm())
                || jwt.token().getHeader().getKeyID() == null) {
            return Optional.of("the token is not signed with RS256 and a named key");
        }
        if (claims.getIssuer() == null || !ISSUERS.contains(claims.getIssuer())) {
            return Optional.of("the token's issuer is not Google");
        }
        if (settings.has("audience")
                && !claims.getAudience().contains(settings.path("audience").asText())) {
            return Optional.of("the token's audience is not settings.audience");
        }
        if (!settings.has("audience") && !jwt.isFor(request)) {
            return Optional.of("the token's audience is not this URL; set settings.audience or server.public_url");
        }
        if (!settings.path("email").asText().equals(claims.getClaim("email"))) {
            return Optional.of("the token's email is not settings.email");
        }
        return String.valueOf(claims.getClaim("email_verified")).equals("true")
                ? Optional.empty()
                : Optional.of("the token's email is not verified");
    }

    private static Verdict verify(SignedJWT token, URI certs) {
        Verdict withFreshKeys = new Verdict.NeedsDocument(
                certs,
                KEYS_KEPT_WHEN_LACKING,
                keys -> verifyWith(keys, token)
                        .orElse(Checks.refuse("the token's key is not among those that Google publishes")));
        return new Verdict.NeedsDocument(
                certs, KEYS_KEPT, keys -> verifyWith(keys, token).orElse(withFreshKeys));
    }

    /** Empty when the token's key is not there. */
    private static Optional<Verdict> verifyWith(String keys, SignedJWT token) {
        return key(keys, token.getHeader().getKeyID())
                .map(key -> PublicKeys.verifies(
                                "SHA256withRSA",
                                key,
                                List.of(token.getSigningInput()),
                                token.getSignature().decode())
                        ? Verdict.passed()
                        : Checks.mismatch());
    }

    /** Google publishes certificates by key id, and also a JWKS. */
    private static Optional<PublicKey> key(String document, String id) {
        JsonNode keys = ExactJson.parse(document.getBytes(UTF_8));
        if (!keys.path("keys").isArray()) {
            return PublicKeys.fromText("RSA", keys.path(id).asText());
        }
        try {
            return JWKSet.parse(document).getKeyByKeyId(id) instanceof RSAKey key
                    ? Optional.of(key.toPublicKey())
                    : Optional.empty();
        } catch (ParseException | JOSEException malformed) {
            return Optional.empty();
        }
    }
}
