package io.sluice.router.select;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

final class PathSyntax {
    private static final Pattern STEP = Pattern.compile(
            "(?:^|(?<!^)\\.)(?<name>[^.\\[\\]]++)|\\[(?<index>-?\\d{1,9})]|\\[(?:\"(?<double>(?:[^\"\\\\]++|\\\\.)*+)\"|'(?<single>[^']*+)')]",
            Pattern.DOTALL);
    private static final Pattern ESCAPE = Pattern.compile("\\\\(.)", Pattern.DOTALL);

    private PathSyntax() {}

    static List<PathStep> parse(String path) {
        List<PathStep> steps = new ArrayList<>();
        Matcher step = STEP.matcher(path).useAnchoringBounds(false).useTransparentBounds(true);
        int position = 0;
        do {
            if (!step.region(position, path.length()).lookingAt()) {
                throw new IllegalArgumentException("\"" + path + "\" is not a path: at character " + (position + 1)
                        + ", expected .name, [0] or [\"name\"]");
            }
            steps.add(step(step));
            position = step.end();
        } while (position < path.length());
        return List.copyOf(steps);
    }

    private static PathStep step(Matcher step) {
        if (step.group("index") != null) {
            return new PathStep.Index(Integer.parseInt(step.group("index")));
        }
        if (step.group("double") != null) {
            return new PathStep.Field(ESCAPE.matcher(step.group("double")).replaceAll("$1"));
        }
        return new PathStep.Field(requireNonNullElse(step.group("name"), step.group("single")));
    }
}
