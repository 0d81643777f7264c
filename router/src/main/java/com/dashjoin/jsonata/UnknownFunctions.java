package com.dashjoin.jsonata;

import com.dashjoin.jsonata.Parser.Symbol;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Finds calls that could never work. See {@link BoundedEvaluator} for why it is in the library's package. */
final class UnknownFunctions {
    private final Set<Object> known = new HashSet<>();
    private final List<Symbol> called = new ArrayList<>();

    private UnknownFunctions() {}

    /** The first variable that is called, and is neither built in nor bound anywhere in the expression. */
    static @Nullable Symbol first(Symbol root, Set<String> builtIns) {
        UnknownFunctions search = new UnknownFunctions();
        search.known.addAll(builtIns);
        search.known.remove("eval");
        // "$" is the context, which may be a function.
        search.known.add("");
        List<Object> unvisited = new ArrayList<>(List.of(root));
        while (!unvisited.isEmpty()) {
            Object next = unvisited.remove(unvisited.size() - 1);
            if (next instanceof Symbol symbol) {
                search.note(symbol);
                unvisited.addAll(children(symbol));
            } else if (next instanceof List<?> items) {
                unvisited.addAll(items);
            } else if (next instanceof Symbol[] pair) {
                unvisited.addAll(Arrays.asList(pair));
            }
        }
        return search.called.stream()
                .filter(callee -> "variable".equals(callee.type) && !search.known.contains(callee.value))
                .min(Comparator.comparingInt(callee -> callee.position))
                .orElse(null);
    }

    private void note(Symbol symbol) {
        if (symbol.focus != null) {
            known.add(symbol.focus);
        }
        switch (String.valueOf(symbol.type)) {
            case "bind" -> known.add(symbol.lhs.value);
            case "lambda" -> symbol.arguments.forEach(parameter -> known.add(parameter.value));
            case "function", "partial" -> called.add(symbol.procedure);
            case "apply" -> called.add(symbol.rhs);
            default -> {}
        }
    }

    private static List<Object> children(Symbol of) {
        return Arrays.asList(
                of.expression,
                of.expressions,
                of.steps,
                of.stages,
                of.predicate,
                of.expr,
                of.group,
                of.terms,
                of.procedure,
                of.arguments,
                of.body,
                of.lhs,
                of.rhs,
                of.lhsObject,
                of.condition,
                of.then,
                of._else,
                of.pattern,
                of.update,
                of.delete);
    }
}
