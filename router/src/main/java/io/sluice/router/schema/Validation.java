package io.sluice.router.schema;

import com.fasterxml.jackson.databind.JsonNode;
import com.networknt.schema.ExecutionContext;
import com.networknt.schema.Schema;
import io.sluice.router.RuleBudget;
import io.sluice.router.RuleFailure;
import java.util.ArrayList;
import java.util.List;

/** One run of a schema over a value, bounded in depth, steps and violations. What passes a bound does not fit. */
final class Validation extends ExecutionContext {
    static final JsonSchema.Violation TOO_DEEP = new JsonSchema.Violation("", "nests too deeply to be checked");

    private static final JsonSchema.Violation TOO_LARGE = new JsonSchema.Violation("", "takes too many steps to check");
    private static final int MAX_VIOLATIONS = 20;
    private static final int MAX_DEPTH = 400;
    private static final int MAX_STEPS = 5_000_000;
    private static final int MAX_TEXT = 200;

    /** Some keywords, such as enum and maxLength, read a whole value in their one step. */
    private static final int BUDGET_FOR_A_KEYWORD = 256;

    private final List<com.networknt.schema.Error> found = new ArrayList<>();
    private int steps;

    private Validation(Schema schema) {
        super(schema.createExecutionContext().getExecutionConfig());
        setErrors(found);
    }

    static List<JsonSchema.Violation> run(Schema schema, JsonNode value) {
        Validation validation = new Validation(schema);
        try {
            schema.validate(validation, ExactNumbers.of(value));
        } catch (Stop stop) {
            if (validation.found.isEmpty()) {
                return List.of(validation.steps > MAX_STEPS ? TOO_LARGE : TOO_DEEP);
            }
        } catch (StackOverflowError e) {
            return List.of(TOO_DEEP);
        } catch (RuleFailure outOfTime) {
            throw outOfTime;
        } catch (RuntimeException e) {
            return List.of(new JsonSchema.Violation("", shorten("cannot be checked: " + e.getMessage())));
        }
        return validation.found.stream()
                .limit(MAX_VIOLATIONS)
                .map(Validation::describe)
                .distinct()
                .toList();
    }

    /** A branch of anyOf and the like has its own list, and a few violations show that it fails as well as many. */
    @Override
    public void addError(com.networknt.schema.Error error) {
        if (getErrors().size() < MAX_VIOLATIONS) {
            super.addError(error);
        }
    }

    @Override
    public void evaluationPathAddLast(String keyword) {
        RuleBudget.spend(BUDGET_FOR_A_KEYWORD);
        if (++steps > MAX_STEPS || getEvaluationSchema().size() > MAX_DEPTH || found.size() >= MAX_VIOLATIONS) {
            throw new Stop();
        }
        if (getErrors().size() > 10 * MAX_VIOLATIONS) {
            getErrors().subList(MAX_VIOLATIONS, getErrors().size()).clear();
        }
        super.evaluationPathAddLast(keyword);
    }

    private static JsonSchema.Violation describe(com.networknt.schema.Error error) {
        String keyword = String.valueOf(error.getKeyword());
        boolean ofProperty =
                error.getProperty() != null && (keyword.equals("required") || keyword.equals("additionalProperties"));
        String path = (ofProperty
                        ? error.getInstanceLocation().append(error.getProperty())
                        : error.getInstanceLocation())
                .toString();
        // The sender reads these, and a const may be a token. The other two would quote whole schemas.
        String message = switch (keyword) {
            case "const" -> "must be the constant value in the schema";
            case "not" -> "must not fit the schema under \"not\"";
            case "contains", "minContains", "maxContains" ->
                "has too few or too many items that fit the schema under \"contains\"";
            default -> error.getMessage();
        };
        return new JsonSchema.Violation(shorten(path), shorten(message));
    }

    private static String shorten(String text) {
        return text.codePointCount(0, text.length()) > MAX_TEXT
                ? text.substring(0, text.offsetByCodePoints(0, MAX_TEXT)) + "..."
                : text;
    }

    private static final class Stop extends RuntimeException {
        private static final long serialVersionUID = 1;

        Stop() {
            super(null, null, false, false);
        }
    }
}
