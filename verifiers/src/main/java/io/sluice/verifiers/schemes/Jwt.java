package io.sluice.verifiers.schemes;

import com.nimbusds.jwt.JWTClaimsSet;
import com.nimbusds.jwt.SignedJWT;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.WebhookRequest;
import java.text.ParseException;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.function.Function;

/** The token in a request's Authorization header, read but not yet verified. */
record Jwt(SignedJWT token, JWTClaimsSet claims) {
    static final String HEADER = "Authorization";
    private static final Duration CLOCK_DRIFT = Duration.ofSeconds(30);

    /** @param rest judges a token that is well formed and in date */
    static Verdict check(WebhookRequest request, Clock clock, Function<Jwt, Verdict> rest) {
        String header = request.header(HEADER);
        if (header == null) {
            return Checks.missingHeader(HEADER);
        }
        return parse(header.replaceFirst("(?i)^Bearer +", ""))
                .map(jwt -> jwt.outOfDate(clock.instant()).orElseGet(() -> rest.apply(jwt)))
                .orElseGet(() -> Checks.refuse("the Authorization header does not hold a signed JWT"));
    }

    /** Whether the audience is the URL that was called, with or without its query. */
    boolean isFor(WebhookRequest request) {
        return claims.getAudience().contains(request.url())
                || claims.getAudience().contains(request.url().replaceFirst("\\?.*", ""));
    }

    private static Optional<Jwt> parse(String text) {
        try {
            SignedJWT token = SignedJWT.parse(text);
            return Optional.of(new Jwt(token, token.getJWTClaimsSet()));
        } catch (ParseException | RuntimeException malformed) {
            // Nimbus throws unchecked exceptions for some headers, such as the JSON null.
            return Optional.empty();
        }
    }

    private Optional<Verdict> outOfDate(Instant now) {
        if (claims.getExpirationTime() == null) {
            return Optional.of(Checks.refuse("the token has no expiry"));
        }
        Duration overdue = Duration.between(claims.getExpirationTime().toInstant(), now);
        if (overdue.compareTo(CLOCK_DRIFT) > 0) {
            return Optional.of(Checks.refuse("the token is too old: it expired " + overdue.toSeconds() + " s ago"));
        }
        return claims.getNotBeforeTime() != null
                        && claims.getNotBeforeTime().toInstant().isAfter(now.plus(CLOCK_DRIFT))
                ? Optional.of(Checks.refuse("the token is not valid yet"))
                : Optional.empty();
    }
}
