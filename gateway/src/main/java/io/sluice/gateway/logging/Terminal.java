package io.sluice.gateway.logging;

import java.util.regex.Pattern;

/** Keeps a sender's text from steering a terminal or forging a log line. */
public final class Terminal {
    private static final Pattern UNSAFE = Pattern.compile("[\\p{Cc}\\p{Cf}\\p{Zl}\\p{Zp}]");

    private Terminal() {}

    public static String plain(String text) {
        return UNSAFE.matcher(text)
                .replaceAll(found -> "\\\\u%04x".formatted(found.group().codePointAt(0)));
    }
}
