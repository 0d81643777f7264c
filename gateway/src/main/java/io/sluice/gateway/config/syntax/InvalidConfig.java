package io.sluice.gateway.config.syntax;

import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Everything that is wrong with a configuration, a line each. */
public final class InvalidConfig extends Exception {
    private static final long serialVersionUID = 1;

    private final transient List<ConfigProblem> problems;

    public InvalidConfig(String file, List<ConfigProblem> problems) {
        super(problems.stream().map(problem -> problem.describe(file)).collect(Collectors.joining("\n")));
        this.problems = List.copyOf(problems);
    }

    /** For one problem that concerns no key. */
    public InvalidConfig(String file, int line, String message) {
        this(file, List.of(new ConfigProblem(line, "", message)));
    }

    public static InvalidConfig inLineOrder(String file, List<ConfigProblem> problems) {
        return new InvalidConfig(
                file,
                problems.stream()
                        .sorted(Comparator.comparingInt(ConfigProblem::line))
                        .toList());
    }

    public List<ConfigProblem> problems() {
        return problems;
    }
}
