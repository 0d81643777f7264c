package io.sluice.router.expression;

import com.dashjoin.jsonata.Functions;
import com.dashjoin.jsonata.Utils;
import io.sluice.router.RuleFailure;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.MatchResult;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** One call of a built-in JSONata function. Those that round, or could not be stopped, are replaced or guarded. */
public record JsonataFunctions(String name, List<?> arguments, Supplier<Object> library) {
    private static final int MAX_PICTURE = 200;
    private static final Pattern WIDE_FIELD = Pattern.compile("\\[[^\\]]*,[^\\]]*\\d{4}");

    public @Nullable Object call() {
        Budget budget = Budget.current();
        budget.check();
        if (name.equals("eval")) {
            throw budget.stop("$eval is not available");
        }
        if (argument(0) == null) {
            return guarded();
        }
        return switch (name) {
            case "string" -> JsonataValues.text(argument(0), Boolean.TRUE.equals(argument(1)));
            case "clone" -> JsonataValues.copy(required(0));
            case "number" -> argument(0) instanceof String text ? parse(text) : guarded();
            case "sum" -> Decimals.sum(numbers());
            case "average" -> items().isEmpty() ? null : Decimals.average(numbers());
            case "max" -> numbers().stream().max(Comparator.naturalOrder()).orElse(null);
            case "min" -> numbers().stream().min(Comparator.naturalOrder()).orElse(null);
            case "abs" -> number(0).abs();
            case "floor" -> Decimals.round(number(0), 0, RoundingMode.FLOOR);
            case "ceil" -> Decimals.round(number(0), 0, RoundingMode.CEILING);
            case "round" -> Decimals.round(number(0), whole(1, 0), RoundingMode.HALF_EVEN);
            case "sort" ->
                argument(1) == null && items().stream().allMatch(Number.class::isInstance)
                        ? new ArrayList<>(numbers().stream().sorted().toList())
                        : guarded();
            case "spread" -> spread(required(0), Utils.createSequence());
            case "pad" -> Texts.pad(text(0), whole(1, 0), argument(2) == null || text(2).isEmpty() ? " " : text(2));
            case "join" ->
                Texts.join(items().stream().map(String.class::cast).toList(), argument(1) == null ? "" : text(1));
            case "contains" ->
                argument(1) == null ? null : Texts.search(text(0), required(1)).find();
            case "substringBefore", "substringAfter" -> besideSeparator();
            case "split" -> Texts.split(text(0), required(1), limit(2));
            case "match" -> Texts.matches(text(0), required(1), limit(2));
            case "replace" -> Texts.replace(text(0), sought(), replacement(), limit(3));
            default -> guarded();
        };
    }

    private @Nullable Object guarded() {
        boolean dated = name.endsWith("Millis") || name.equals("now");
        boolean pictured = dated || name.startsWith("format") || name.equals("parseInteger");
        for (Object argument : arguments) {
            if (argument instanceof BigDecimal number) {
                Decimals.bounded(number);
            } else if (argument instanceof String text) {
                if (pictured
                        && (text.length() > MAX_PICTURE
                                || (dated && WIDE_FIELD.matcher(text).find()))) {
                    throw refuse("was given a text or a width that is too long");
                }
                // Percent-encoding makes up to nine characters of one, and then copies them.
                Budget.current().reserve(text.length() * (name.startsWith("encodeUrl") ? 64L : 8L));
            }
        }
        return library.get();
    }

    private @Nullable Object parse(String text) {
        Optional<BigDecimal> number = Decimals.parse(text);
        if (number.isEmpty() && !text.startsWith("0x")) {
            throw refuse("was given text that is not a number");
        }
        return number.isPresent() ? number.get() : guarded();
    }

    private String besideSeparator() {
        if (argument(1) == null) {
            return text(0);
        }
        Matcher found = Texts.search(text(0), text(1));
        if (!found.find()) {
            return text(0);
        }
        return name.equals("substringBefore") ? text(0).substring(0, found.start()) : text(0).substring(found.end());
    }

    private static List<Object> spread(Object value, List<Object> into) {
        if (value instanceof List<?> items) {
            items.forEach(item -> spread(item, into));
        } else if (value instanceof Map<?, ?> fields) {
            Budget.current().reserve(64L * fields.size());
            fields.forEach((key, field) -> into.add(Map.of(key, field)));
        } else {
            into.add(value);
        }
        return into;
    }

    private Object sought() {
        if (required(1).equals("")) {
            throw refuse("cannot look for an empty string");
        }
        return required(1);
    }

    private Function<MatchResult, String> replacement() {
        if (required(2) instanceof String text) {
            return required(1) instanceof Pattern ? match -> Texts.expand(text, match) : match -> text;
        }
        return match -> {
            try {
                return (String) Functions.funcApply(required(2), List.of(Texts.describe(match)));
            } catch (Throwable e) {
                throw new IllegalStateException(e);
            }
        };
    }

    private @Nullable Object argument(int index) {
        Object value = index < arguments.size() ? arguments.get(index) : null;
        return value instanceof Utils.JList<?> list && list.outerWrapper ? list.get(0) : value;
    }

    private Object required(int index) {
        Object value = argument(index);
        if (value == null) {
            throw refuse("has no value for argument " + (index + 1));
        }
        return value;
    }

    private String text(int index) {
        if (required(index) instanceof String text) {
            return text;
        }
        throw refuse("needs a string as argument " + (index + 1));
    }

    private BigDecimal number(int index) {
        if (required(index) instanceof Number number) {
            return Decimals.of(number);
        }
        throw refuse("needs a number as argument " + (index + 1));
    }

    private int whole(int index, int otherwise) {
        return argument(index) == null ? otherwise : (int) number(index).doubleValue();
    }

    private int limit(int index) {
        int limit = whole(index, Integer.MAX_VALUE);
        if (limit < 0) {
            throw refuse("needs a limit that is not negative");
        }
        return limit;
    }

    private List<?> items() {
        return required(0) instanceof List<?> items ? items : List.of(required(0));
    }

    private List<BigDecimal> numbers() {
        return items().stream().map(item -> Decimals.of((Number) item)).toList();
    }

    private RuleFailure refuse(String reason) {
        return Budget.current().stop("$" + name + " " + reason);
    }
}
