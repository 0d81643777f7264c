package io.sluice.verifiers.schemes;

import java.net.URI;
import java.net.URISyntaxException;
import java.util.Optional;

/** Reads the URLs that documents are fetched from. */
final class Urls {
    private Urls() {}

    /** Empty unless it is http or https, with a host and no user. */
    static Optional<URI> parse(String text) {
        try {
            return Optional.of(new URI(text))
                    .filter(url ->
                            text.matches("https?://.*") && url.getHost() != null && url.getRawUserInfo() == null);
        } catch (URISyntaxException malformed) {
            return Optional.empty();
        }
    }

    static URI setting(String name, String text) {
        return parse(text)
                .orElseThrow(
                        () -> new IllegalArgumentException(name + " must be an http or https URL with no user name"));
    }
}
