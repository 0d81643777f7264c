package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Clock;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Checks of a credential that the sender repeats in every request. */
public final class SharedCredentials {
    private static final String AUTHORIZATION = "Authorization";

    private SharedCredentials() {}

    /** RFC 6750. */
    public static Verifier bearer(Tokens tokens) {
        return new Check(
                "bearer token",
                Credentials.inHeader(AUTHORIZATION),
                request -> authorization(request, "Bearer "),
                tokens::acceptsHeader);
    }

    /** RFC 7617. */
    public static Verifier basic(String username, List<String> passwords) {
        return basic(username, Tokens.of(passwords));
    }

    public static Verifier basic(String username, Tokens passwords) {
        Tokens user = Tokens.of(List.of(username + ":"));
        int split = username.getBytes(UTF_8).length + 1;
        // Both are always compared, so that timing does not tell which was wrong.
        Predicate<byte[]> accepted = pair -> {
            int at = Math.min(split, pair.length);
            boolean rightUser = user.accepts(Arrays.copyOf(pair, at));
            boolean rightPassword = passwords.accepts(Arrays.copyOfRange(pair, at, pair.length));
            return rightUser && rightPassword;
        };
        return new Check(
                "Basic user name and password",
                Credentials.inHeader(AUTHORIZATION),
                request -> authorization(request, "Basic "),
                encoded -> Encoding.BASE64.decode(encoded).filter(accepted).isPresent());
    }

    public static Verifier header(String name, Tokens tokens) {
        return new Check(
                name + " header", Credentials.inHeader(name), request -> request.header(name), tokens::acceptsHeader);
    }

    /** The token is the first segment after the endpoint's own path. */
    public static Verifier pathToken(Tokens tokens) {
        return new Check(
                "path token",
                new Credentials(Set.of(), Set.of(), true),
                SharedCredentials::firstSegment,
                tokens::accepts);
    }

    public static Verifier queryToken(String parameter, Tokens tokens) {
        return new Check(
                parameter + " query parameter",
                new Credentials(Set.of(), Set.of(parameter), false),
                request -> request.queryParameter(parameter),
                // A token pasted into a URL unescaped has its "+" read as a space.
                token -> tokens.accepts(token) || tokens.accepts(token.replace(' ', '+')));
    }

    private static @Nullable String authorization(WebhookRequest request, String scheme) {
        String value = request.header(AUTHORIZATION);
        return value != null && value.regionMatches(true, 0, scheme, 0, scheme.length())
                ? value.substring(scheme.length()).trim()
                : null;
    }

    private static @Nullable String firstSegment(WebhookRequest request) {
        String[] segments = request.path().split("/", 3);
        return segments.length < 2 || segments[1].isEmpty() ? null : UrlEncoding.decodePath(segments[1]);
    }

    private record Check(
            String what,
            Credentials credentials,
            Function<WebhookRequest, @Nullable String> find,
            Predicate<String> accepted)
            implements Verifier {
        @Override
        public Verdict verify(WebhookRequest request, Clock clock) {
            String presented = find.apply(request);
            if (presented == null) {
                return new Verdict.Unauthenticated("missing " + what);
            }
            return accepted.test(presented) ? Verdict.passed() : new Verdict.Unauthenticated("wrong " + what);
        }
    }
}
