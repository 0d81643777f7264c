package io.sluice.gateway.config.tree;

import io.sluice.gateway.event.Labelled;
import io.sluice.gateway.event.Times;
import io.sluice.router.schema.JsonSchema;
import io.sluice.router.select.Selector;
import io.sluice.verifiers.AddressRanges;
import io.sluice.verifiers.Tokens;
import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Readers for the kinds of value that many keys share. */
public final class Readers {
    private static final Pattern NAME = Pattern.compile("[a-z0-9_-]{1,64}");
    private static final Pattern HEADER_NAME = Pattern.compile("[\\w!#$%&'*+.^`|~-]+");
    private static final Duration LONGEST = Duration.ofDays(36_500);

    private Readers() {}

    public static boolean flag(Setting setting) {
        return switch (setting.text().strip().toLowerCase(Locale.ROOT)) {
            case "true", "yes", "on" -> true;
            case "false", "no", "off" -> false;
            default -> throw new IllegalArgumentException("must be true or false, not \"" + setting.text() + "\"");
        };
    }

    public static Function<Setting, Integer> integer(int min, int max) {
        return setting -> {
            String text = setting.text().strip();
            if (text.matches("-?\\d{1,10}") && Long.parseLong(text) >= min && Long.parseLong(text) <= max) {
                return Integer.valueOf(text);
            }
            throw new IllegalArgumentException(
                    "must be a whole number from " + min + " to " + max + ", not \"" + text + "\"");
        };
    }

    public static Duration duration(Setting setting) {
        return duration(Duration.ofMillis(1), LONGEST).apply(setting);
    }

    public static Function<Setting, Duration> duration(Duration min, Duration max) {
        return setting -> {
            Duration duration = Units.duration(setting.text());
            if (duration.compareTo(min) < 0 || duration.compareTo(max) > 0) {
                throw new IllegalArgumentException("must be from " + Times.format(min) + " to " + Times.format(max));
            }
            return duration;
        };
    }

    public static <E extends Enum<E>> Function<Setting, E> oneOf(Class<E> type) {
        return setting -> Labelled.find(type, setting.text())
                .orElseThrow(() -> new IllegalArgumentException("must be one of "
                        + String.join(", ", Labelled.labels(type)) + ", not \"" + setting.text() + "\""));
    }

    /** A name that can stand in a URL. */
    public static String name(Setting setting) {
        String name = setting.fixed();
        if (!NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("\"" + name + "\" must be 1 to 64 of a-z, 0-9, - and _");
        }
        return name;
    }

    public static String headerName(String name) {
        if (!HEADER_NAME.matcher(name).matches()) {
            throw new IllegalArgumentException("\"" + name + "\" is not a header name");
        }
        return name;
    }

    /** One secret, or several during a rotation. Null when there is none that can be used. */
    public static @Nullable List<String> secrets(Setting setting) {
        if (setting.items().isEmpty()) {
            throw new IllegalArgumentException("is an empty list");
        }
        List<String> secrets = setting.list(Setting::confidential);
        return secrets.isEmpty() ? null : secrets;
    }

    /** Like {@link #secrets}, for those that a sender repeats: only their digests need be kept. */
    public static @Nullable Tokens tokens(Setting setting) {
        return tokens(setting, token -> {});
    }

    /** @param check refuses a token with an IllegalArgumentException */
    public static @Nullable Tokens tokens(Setting setting, Consumer<String> check) {
        if (setting.items().isEmpty()) {
            throw new IllegalArgumentException("is an empty list");
        }
        List<String> digests = setting.list(item -> item.digest(check));
        return digests.isEmpty() ? null : Tokens.ofDigests(digests);
    }

    public static AddressRanges addressRanges(Setting setting) {
        return AddressRanges.parse(setting.list(entry -> {
            AddressRanges.parse(List.of(entry.text()));
            return entry.text();
        }));
    }

    public static JsonSchema schema(Setting setting) {
        return JsonSchema.compile(JsonValues.literal(setting));
    }

    public static Selector selector(Setting setting) {
        return selector(setting, null);
    }

    /** @param language of a plain string: jsonata, jmespath, or null for a path or a JSONPath */
    public static Selector selector(Setting setting, @Nullable String language) {
        if (!(setting.value() instanceof Value.Fields)) {
            return language == null ? Selector.parse(setting.literal()) : expression(language, setting);
        }
        Map<String, Setting> entries = setting.entries();
        if (entries.size() != 1) {
            throw new IllegalArgumentException("must have exactly one of jsonata and jmespath");
        }
        Map.Entry<String, Setting> only = entries.entrySet().iterator().next();
        return expression(only.getKey(), only.getValue());
    }

    private static Selector expression(String language, Setting text) {
        return switch (language) {
            case "jsonata" -> Selector.jsonata(text.literal());
            case "jmespath" -> Selector.jmespath(text.literal());
            default ->
                throw new IllegalArgumentException(
                        Suggestions.unknown("language", language, List.of("jsonata", "jmespath")));
        };
    }
}
