package io.sluice.router.expression;

import static java.util.Objects.requireNonNullElse;

import com.dashjoin.jsonata.Utils;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The operations on text that could take long or allocate much, within a {@link Budget}. */
public final class Texts {
    private static final Pattern REFERENCE = Pattern.compile("\\$(\\$|\\d{1,2})");

    private Texts() {}

    /** @param sought a pattern, or text to find as it is */
    public static Matcher search(String text, Object sought) {
        Pattern pattern = sought instanceof Pattern given ? given : literal((String) sought);
        return pattern.matcher(Budget.current().meter(text));
    }

    /** In a group, because the JDK prepares a bare literal for searching in quadratic time. */
    private static Pattern literal(String text) {
        Budget.current().reserve(48L * text.length());
        return Pattern.compile("(?:" + Pattern.quote(text) + ")");
    }

    public static String join(List<String> texts, String separator) {
        long length = 0;
        for (String text : texts) {
            length += (long) text.length() + separator.length();
        }
        Budget.current().reserve(2 * length);
        return String.join(separator, texts);
    }

    /** A negative width pads on the left. */
    static String pad(String text, long width, String filler) {
        long missing = Math.abs(width) - text.codePointCount(0, text.length());
        if (missing <= 0) {
            return text;
        }
        Budget.current().reserve(8 * (missing + text.length() + filler.length()));
        String repeated = filler.repeat((int) (missing / filler.codePointCount(0, filler.length())) + 1);
        String padding = repeated.substring(0, repeated.offsetByCodePoints(0, (int) missing));
        return width < 0 ? padding + text : text + padding;
    }

    static List<String> split(String text, Object separator, int limit) {
        List<String> parts = new ArrayList<>();
        if (separator.equals("")) {
            Budget.current().reserve(56L * Math.min(text.length(), limit));
            text.codePoints().limit(limit).mapToObj(Character::toString).forEach(parts::add);
            return parts;
        }
        Matcher found = search(text, separator);
        int position = 0;
        while (parts.size() < limit && found.find()) {
            parts.add(text.substring(position, found.start()));
            position = found.end();
        }
        if (parts.size() < limit) {
            parts.add(text.substring(position));
        }
        return parts;
    }

    static List<Object> matches(String text, Object pattern, int limit) {
        List<Object> matches = Utils.createSequence();
        Matcher found = search(text, pattern);
        while (matches.size() < limit && found.find()) {
            matches.add(describe(found));
        }
        return matches;
    }

    static String replace(String text, Object sought, Function<MatchResult, String> replacement, int limit) {
        List<String> parts = new ArrayList<>();
        Matcher found = search(text, sought);
        int position = 0;
        for (int count = 0; count < limit && found.find(); count++) {
            parts.add(text.substring(position, found.start()));
            parts.add(replacement.apply(found));
            position = found.end();
        }
        parts.add(text.substring(position));
        return join(parts, "");
    }

    /** Fills in $0, $1 and so on; $$ is a dollar sign. */
    static String expand(String replacement, MatchResult match) {
        return replace(replacement, REFERENCE, reference -> referredTo(reference.group(1), match), Integer.MAX_VALUE);
    }

    /** A match as JSONata shows it. */
    static Map<String, Object> describe(MatchResult match) {
        List<String> groups = new ArrayList<>();
        for (int group = 1; group <= match.groupCount(); group++) {
            groups.add(requireNonNullElse(match.group(group), ""));
        }
        Map<String, Object> description = new LinkedHashMap<>();
        description.put("match", match.group());
        description.put("index", match.start());
        description.put("groups", groups);
        return description;
    }

    private static String referredTo(String reference, MatchResult match) {
        if (reference.equals("$")) {
            return reference;
        }
        int group = Integer.parseInt(reference);
        if (group <= match.groupCount()) {
            return requireNonNullElse(match.group(group), "");
        }
        return reference.length() == 1 ? "" : referredTo(reference.substring(0, 1), match) + reference.charAt(1);
    }
}
