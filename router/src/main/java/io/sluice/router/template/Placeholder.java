package io.sluice.router.template;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.sluice.router.select.PathSelector;
import io.sluice.router.select.PathStep;
import io.sluice.router.view.EventView;
import io.sluice.router.view.Root;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * What stands between a template's braces.
 *
 * @param counted for a path that ends in .length, the path before that
 */
record Placeholder(PathSelector path, @Nullable PathSelector counted) {
    private static final PathStep LENGTH = new PathStep.Field("length");
    private static final Pattern STORED = Pattern.compile("(secret|global)\\..*", Pattern.DOTALL);
    private static final Pattern OTHER_LANGUAGE = Pattern.compile("^[#/>!^&]|^\\$[.\\[]|^[^\\[]*[\\s|({]");

    static Placeholder parse(String text) {
        if (STORED.matcher(text).matches()) {
            throw new IllegalArgumentException("{{" + text
                    + "}} names a stored secret or variable, which only a bridge can use; for a field of the body, write {{body."
                    + text + "}}");
        }
        if (text.isEmpty() || OTHER_LANGUAGE.matcher(text).find()) {
            throw new IllegalArgumentException(
                    "{{" + text + "}} must hold one path, such as {{customer.email}} or {{[\"first name\"]}}");
        }
        List<PathStep> steps = PathStep.parse(text);
        Optional<Root> named =
                steps.get(0) instanceof PathStep.Field first ? Root.named(first.name()) : Optional.empty();
        Root root = named.orElse(Root.BODY);
        List<PathStep> rest = steps.subList(named.isPresent() ? 1 : 0, steps.size());
        boolean counts = steps.get(steps.size() - 1).equals(LENGTH);
        return new Placeholder(
                new PathSelector(root, rest), counts ? new PathSelector(root, rest.subList(0, rest.size() - 1)) : null);
    }

    String text(EventView event) {
        if (counted != null && counted.select(event) instanceof ArrayNode items) {
            return Integer.toString(items.size());
        }
        return requireNonNullElse(path.text(event), "");
    }
}
