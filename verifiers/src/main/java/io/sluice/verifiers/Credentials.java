package io.sluice.verifiers;

import java.util.Arrays;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * The places in a request that carry a shared credential.
 *
 * @param headers names in lower case
 */
public record Credentials(Set<String> headers, Set<String> queryParameters, boolean firstPathSegment) {
    public static final Credentials NONE = new Credentials(Set.of(), Set.of(), false);

    public static Credentials inHeader(String name) {
        return new Credentials(Set.of(name.toLowerCase(Locale.ROOT)), Set.of(), false);
    }

    public Credentials and(Credentials other) {
        return new Credentials(
                union(headers, other.headers),
                union(queryParameters, other.queryParameters),
                firstPathSegment || other.firstPathSegment);
    }

    public boolean isHeader(String name) {
        for (String header : headers) {
            if (header.equalsIgnoreCase(name)) {
                return true;
            }
        }
        return false;
    }

    public String removeFromPath(String path) {
        if (!firstPathSegment) {
            return path;
        }
        // A doubled slash before the token fails the check, and the token must still not be stored.
        int token = 0;
        while (token < path.length() && path.charAt(token) == '/') {
            token++;
        }
        int rest = path.indexOf('/', token);
        return rest < 0 ? "/" : path.substring(rest);
    }

    public String removeFromQuery(String query) {
        if (queryParameters.isEmpty() || query.isEmpty()) {
            return query;
        }
        return Arrays.stream(query.split("&"))
                .filter(pair -> !queryParameters.contains(UrlEncoding.name(pair)))
                .collect(Collectors.joining("&"));
    }

    private static Set<String> union(Set<String> first, Set<String> second) {
        return Stream.concat(first.stream(), second.stream()).collect(Collectors.toUnmodifiableSet());
    }
}
