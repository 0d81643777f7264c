package io.sluice.gateway.config.tree;

import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The syntax of {{secret.NAME}}, {{global.NAME}} and the bare {{NAME}} of a secret. */
public final class References {
    public static final Pattern NAME = Pattern.compile("[A-Za-z_][\\w-]{0,127}");
    private static final String NAMED = "\\{\\{\\s*+(?:(secret|global)\\.([^{}\\s]*+)";
    private static final Pattern WITHOUT_BARE = Pattern.compile(NAMED + ")\\s*+}}");
    private static final Pattern WITH_BARE = Pattern.compile(NAMED + "|([A-Z][A-Z0-9_]*+))\\s*+}}");

    private References() {}

    /** What is left of a credential's text without its references. */
    public static String strip(String text) {
        return WITH_BARE.matcher(text).replaceAll("");
    }

    public static boolean namesSecret(String text) {
        return in(text, false).stream().anyMatch(reference -> reference.kind() == Reference.Kind.SECRET);
    }

    static List<Reference> in(String text, boolean bare) {
        return matcher(text, bare).results().map(References::reference).toList();
    }

    /** Rewrites the references, and the text between them, in one pass: what is filled in is not read again. */
    static String rewrite(String text, boolean bare, UnaryOperator<String> between, Function<Reference, String> fill) {
        if (!text.contains("{{")) {
            // The same string if nothing is filled in, so that a long one is not held twice.
            return between.apply(text);
        }
        StringBuilder result = new StringBuilder();
        int position = 0;
        for (Matcher found = matcher(text, bare); found.find(); position = found.end()) {
            result.append(between.apply(text.substring(position, found.start())))
                    .append(fill.apply(reference(found)));
        }
        return result.append(between.apply(text.substring(position))).toString();
    }

    private static Matcher matcher(String text, boolean bare) {
        return (bare ? WITH_BARE : WITHOUT_BARE).matcher(text);
    }

    private static Reference reference(MatchResult found) {
        return found.group(1) == null
                ? new Reference(Reference.Kind.SECRET, found.group(3))
                : new Reference(
                        found.group(1).equals("secret") ? Reference.Kind.SECRET : Reference.Kind.GLOBAL,
                        found.group(2));
    }
}
