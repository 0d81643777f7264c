package io.sluice.gateway.config.tree;

import java.math.BigDecimal;
import java.time.Duration;
import java.util.Locale;
import java.util.Map;
import java.util.OptionalLong;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Durations and sizes as a configuration writes them. */
public final class Units {
    private static final Pattern QUANTITY = Pattern.compile("(\\d{1,15}(?:\\.\\d{1,9})?) ?([a-zA-Z]*)");
    private static final Map<String, Long> MILLISECONDS =
            Map.of("ms", 1L, "", 1000L, "s", 1000L, "m", 60_000L, "h", 3_600_000L, "d", 86_400_000L);
    private static final Map<String, Long> BYTES = Map.of(
            "", 1L, "b", 1L, "kb", 1L << 10, "kib", 1L << 10, "mb", 1L << 20, "mib", 1L << 20, "gb", 1L << 30, "gib",
            1L << 30);

    private Units() {}

    public static Duration duration(String text) {
        // Letter case counts here: 1M might mean a month.
        return Duration.ofMillis(quantity(text, MILLISECONDS)
                .orElseThrow(() -> new IllegalArgumentException(
                        "\"" + text + "\" is not a duration such as 250ms, 30s, 5m, 24h, 7d, or a number of seconds")));
    }

    public static long size(String text) {
        return quantity(text.toLowerCase(Locale.ROOT), BYTES)
                .orElseThrow(
                        () -> new IllegalArgumentException("\"" + text + "\" is not a size such as 512KB or 25MB"));
    }

    private static OptionalLong quantity(String text, Map<String, Long> units) {
        Matcher quantity = QUANTITY.matcher(text.strip());
        Long unit = quantity.matches() ? units.get(quantity.group(2)) : null;
        if (unit == null) {
            return OptionalLong.empty();
        }
        BigDecimal amount = new BigDecimal(quantity.group(1)).multiply(BigDecimal.valueOf(unit));
        return OptionalLong.of(amount.min(BigDecimal.valueOf(Long.MAX_VALUE)).longValue());
    }
}
