package io.sluice.router.filter;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.router.view.EventView;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;

class FilterPropertiesTest {
    private static final Map<String, String> WORDS = new TreeMap<>(Map.of(
            "$eq",
            "equals",
            "$neq",
            "not_equals",
            "$gt",
            "gt",
            "$gte",
            "gte",
            "$lt",
            "lt",
            "$lte",
            "lte",
            "$contains",
            "contains",
            "$startsWith",
            "starts_with",
            "$endsWith",
            "ends_with",
            "$in",
            "in"));
    private static final Map<String, String> TYPES = Map.of(
            "$eq", "StringEquals", "$contains", "StringContains", "$startsWith", "StringBeginsWith", "$in", "StringIn");

    @Property(seed = "1", tries = 1000)
    void theSpellingsAgree(
            @ForAll("operators") String operator, @ForAll("texts") String text, @ForAll("bodies") String body) {
        String operand = operator.equals("$in") ? "[" + text + "]" : text;
        boolean dotted = matches("{'body.a.b':{'%s':%s}}".formatted(operator, operand), body);

        assertThat(matches("{'body':{'a':{'b':{'%s':%s}}}}".formatted(operator, operand), body))
                .isEqualTo(dotted);
        assertThat(matches(
                        "{'field':'$.a.b','operator':'%s','value':%s}".formatted(WORDS.get(operator), operand), body))
                .isEqualTo(dotted);
        if (TYPES.containsKey(operator)) {
            assertThat(matches("{'type':'%s','key':'a.b','values':[%s]}".formatted(TYPES.get(operator), text), body))
                    .isEqualTo(dotted);
        }
    }

    @Property(seed = "1", tries = 1000)
    void anExplanationAgreesWithItsVerdict(@ForAll("filters") String source, @ForAll("bodies") String body) {
        Filter filter = Filters.filter(source);
        EventView event = Filters.event(Filters.json(body));
        Explanation explanation = filter.explain(event);

        assertThat(explanation.match()).isEqualTo(filter.matches(event));
        assertThat(explanation.conditions()).anyMatch(check -> check.result() == explanation.match());
        if (explanation.match()) {
            assertThat(explanation.conditions())
                    .allMatch(check -> check.result() || check.subject().alternative());
        } else {
            assertThat(filter.firstFailure(event).result()).isFalse();
        }
    }

    @Property(seed = "1")
    void theLogicalOperatorsAreBoolean(
            @ForAll("filters") String one, @ForAll("filters") String other, @ForAll("bodies") String body) {
        assertThat(matches("{'$not':" + one + "}", body)).isNotEqualTo(matches(one, body));
        assertThat(matches("[" + one + "," + other + "]", body)).isEqualTo(matches(one, body) && matches(other, body));
        assertThat(matches("{'$or':[" + one + "," + other + "]}", body))
                .isEqualTo(matches(one, body) || matches(other, body));
    }

    @Provide
    Arbitrary<String> operators() {
        return Arbitraries.of(WORDS.keySet());
    }

    @Provide
    Arbitrary<String> texts() {
        return Arbitraries.of("''", "'x'", "'xy'", "'y'");
    }

    @Provide
    Arbitrary<String> bodies() {
        Arbitrary<String> value = orList(Arbitraries.oneOf(texts(), Arbitraries.of("1", "null", "true", "{}")));
        Arbitrary<String> item = Combinators.combine(Arbitraries.of("b", "b", "d"), value, value)
                .as((name, first, second) -> "{'" + name + "':" + first + ",'c':" + second + "}");
        return orList(item).map(a -> "{'a':" + a + "}");
    }

    @Provide
    Arbitrary<String> filters() {
        Arbitrary<String> test = Arbitraries.oneOf(
                texts(),
                Combinators.combine(operators(), texts()).as((operator, text) -> "{'" + operator + "':" + text + "}"),
                Arbitraries.of("{'$exist':false}", "['x']", "{'$not':'x'}", "{'$ref':'body.a.c'}"));
        Arbitrary<String> leaf = Arbitraries.oneOf(
                test.map(one -> "{'body.a.b':" + one + "}"),
                Combinators.combine(test, test).as((one, other) -> "{'body.a':{'b':" + one + ",'c':" + other + "}}"));
        return Arbitraries.recursive(
                () -> leaf,
                inner -> Arbitraries.oneOf(
                        inner.map(one -> "{'$not':" + one + "}"),
                        Combinators.combine(Arbitraries.of("$and", "$or"), inner, inner)
                                .as((operator, one, other) -> "{'" + operator + "':[" + one + "," + other + "]}")),
                0,
                3);
    }

    private static Arbitrary<String> orList(Arbitrary<String> one) {
        return Arbitraries.oneOf(one, one.list().ofMaxSize(3).map(List::toString));
    }

    private static boolean matches(String filter, String body) {
        return Filters.filter(filter).matches(Filters.event(Filters.json(body)));
    }
}
