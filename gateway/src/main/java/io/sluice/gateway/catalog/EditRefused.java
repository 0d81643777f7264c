package io.sluice.gateway.catalog;

import io.sluice.gateway.config.tree.ConfigProblem;
import io.sluice.gateway.http.Problem;
import java.util.List;
import java.util.stream.Collectors;

/** Ends a change that cannot be made. */
public final class EditRefused extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final int MOST_IN_DETAIL = 10;

    private final transient Problem problem;

    EditRefused(int status, String detail) {
        this(new Problem(status, detail));
    }

    /** For a refusal that one key causes, and that is no fault of the value itself. */
    EditRefused(int status, String key, String message) {
        this(new Problem(status, key + ": " + message, 0, List.of(new Problem.Fault(key, message))));
    }

    EditRefused(Problem problem) {
        super(problem.detail(), null, false, false);
        this.problem = problem;
    }

    static EditRefused invalid(String key, String message) {
        return invalid(List.of(new ConfigProblem(0, key, message)));
    }

    static EditRefused invalid(List<ConfigProblem> problems) {
        return new EditRefused(new Problem(
                422,
                sentence(problems),
                0,
                problems.stream()
                        .distinct()
                        .map(problem -> new Problem.Fault(problem.key(), problem.message()))
                        .toList()));
    }

    static EditRefused notFound(ItemKind kind) {
        return new EditRefused(404, "There is no such " + kind.label() + ".");
    }

    static EditRefused inFile(ItemKind kind) {
        return new EditRefused(
                409, "This " + kind.label() + " is in the configuration file, and is changed only there.");
    }

    static String sentence(List<ConfigProblem> problems) {
        return problems.stream()
                .distinct()
                .limit(MOST_IN_DETAIL)
                .map(problem -> (problem.key().isEmpty() ? "" : problem.key() + ": ") + problem.message())
                .collect(Collectors.joining("\n"));
    }

    public Problem problem() {
        return problem;
    }
}
