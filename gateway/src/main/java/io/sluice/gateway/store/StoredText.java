package io.sluice.gateway.store;

import org.jspecify.annotations.Nullable;

/** Makes derived text fit a text column, which refuses NUL and half a surrogate pair. */
public final class StoredText {
    private static final char REPLACEMENT = '\uFFFD';

    private StoredText() {}

    public static @Nullable String clean(@Nullable String text, int maxLength) {
        if (text == null) {
            return null;
        }
        String cut = text.length() > maxLength ? text.substring(0, maxLength - 1) + "\u2026" : text;
        for (int i = 0; i < cut.length(); i++) {
            if (cut.charAt(i) == 0 || Character.isSurrogate(cut.charAt(i))) {
                return replaceUnfit(cut);
            }
        }
        return cut;
    }

    private static String replaceUnfit(String text) {
        StringBuilder fit = new StringBuilder(text.length());
        text.codePoints()
                .forEach(point -> fit.appendCodePoint(
                        point == 0 || Character.getType(point) == Character.SURROGATE ? REPLACEMENT : point));
        return fit.toString();
    }
}
