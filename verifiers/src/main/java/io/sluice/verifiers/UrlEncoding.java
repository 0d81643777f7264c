package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.net.URLDecoder;
import org.jspecify.annotations.Nullable;

/** Percent-decoding that never throws: text with a broken escape stays as it came. */
public final class UrlEncoding {
    private UrlEncoding() {}

    static @Nullable String first(String query, String name) {
        for (String pair : query.split("&")) {
            if (name(pair).equals(name)) {
                int equals = pair.indexOf('=');
                return equals < 0 ? "" : decode(pair.substring(equals + 1));
            }
        }
        return null;
    }

    public static String name(String pair) {
        int equals = pair.indexOf('=');
        return decode(equals < 0 ? pair : pair.substring(0, equals));
    }

    public static String decode(String text) {
        try {
            return URLDecoder.decode(text, UTF_8);
        } catch (IllegalArgumentException brokenEscape) {
            return text;
        }
    }

    /** Outside a query, "+" is itself. */
    static String decodePath(String text) {
        return decode(text.replace("+", "%2B"));
    }
}
