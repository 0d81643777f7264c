package io.sluice.router.expression;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import io.sluice.router.RuleFailure;
import io.sluice.router.select.Selector;
import io.sluice.router.view.Body;
import io.sluice.router.view.EventView;
import java.util.List;
import java.util.stream.IntStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ExpressionTest {
    private static final String ORDER = """
            {"id": 8202522731445525542, "fee": 0.10, "note": null, "none": [], "name": "Ada Lovelace",
             "items": [{"id": 8202522731445525542, "price": 0.20, "count": 3}, {"id": 8202522731445525543, "price": 5, "count": 1}]}""";

    private static JsonNode select(Selector selector, String json) {
        Body body = new Body(json.getBytes(UTF_8), "application/json", null, 1 << 24);
        return selector.select(new EventView("POST", "", "", List.of(), body::tree, Json::object));
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            {"a": id, "b": fee, "c": note, "d": absent}   => {"a":8202522731445525542,"b":0.10,"c":null}
            id & ":" & fee                                => "8202522731445525542:0.10"
            items[id = 8202522731445525543].price         => 5
            items[id > 8202522731445525542].count         => 1
            [0.10, -1.50, -fee, id + 1, fee + 0.2, 1 / 3] => [0.10,-1.50,-0.10,8202522731445525543,0.3,0.3333333333333333]
            $sum(items.(price * count))                   => 5.6
            [$max(items.id), $abs(-fee), $round(2.5)]     => [8202522731445525543,0.10,2]
            $number("8202522731445525542")                => 8202522731445525542
            items^(>price).count                          => [1,3]
            $sort(items.price)                            => [0.20,5]
            items[0] ~> |$|{"n": 1}, ["count"]|           => {"id":8202522731445525542,"price":0.20,"n":1}
            $string(items[1])                             => "{\\"id\\":8202522731445525543,\\"price\\":5,\\"count\\":1}"
            $map([1..3], function($v, $i) { $v * $i })    => [0,2,6]
            $map(items.price, $string)                    => ["0.20","5"]
            $replace(name, /(\\w+) (\\w+)/, "$2, $1 $$")  => "Lovelace, Ada $"
            $replace(name, /a/, function($m) { $uppercase($m.match) }, 1) => "AdA Lovelace"
            $match(name, /L(o)/)                          => {"match":"Lo","index":4,"groups":["o"]}
            name ~> $split(" ") ~> $join("-")             => "Ada-Lovelace"
            [$pad("7", -3, "0"), $substringAfter(name, " "), $substring(name, 0, 2)] => ["007","Lovelace","Ad"]
            [$fromMillis(0), $formatNumber(fee, "0.000")] => ["1970-01-01T00:00:00.000Z","0.100"]
            [$count(none), $exists(note), note = null, $contains(name, /ada/i)] => [0,true,true,true]
            items.{"of": %.name}                          => [{"of":"Ada Lovelace"},{"of":"Ada Lovelace"}]
            $spread({"a": 1, "b": 2})                     => [{"a":1},{"b":2}]
            """)
    void jsonataGivesExactResults(String expression, String result) {
        assertThat(select(Selector.jsonata(expression), ORDER)).hasToString(result);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '~', textBlock = """
            {a: id, b: fee}                               => {"a":8202522731445525542,"b":0.10}
            items[?id == `8202522731445525543`].price     => [5]
            join(':', [to_string(id), to_string(fee)])    => "8202522731445525542:0.10"
            [sum(items[].price), avg(items[].count), ceil(fee), max(items[].id)] => [5.2,2,1,8202522731445525543]
            to_number('8202522731445525542')              => 8202522731445525542
            [contains(items[].price, `0.2`), contains(name, 'Love'), name == 'x'] => [true,true,false]
            """)
    void jmespathGivesExactResults(String expression, String result) {
        assertThat(select(Selector.jmespath(expression), ORDER)).hasToString(result);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "$uppercas(a)",
                "a ~> $uppercas",
                "a[$uppercas(b)]",
                "a.{'k': $uppercas(b)}",
                "a{b: $uppercas(c)}",
                "a^($uppercas(b))",
                "function($v) { $uppercas($v) }",
                "a ? 1 : [$uppercas(?, 1)]",
                "'a' & $string($uppercas(a))"
            })
    void anUnknownFunctionIsRefusedByName(String expression) {
        assertThatThrownBy(() -> Selector.jsonata(expression))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("at line 1")
                .hasMessageContaining("$uppercas is not a known function");
    }

    @Test
    void evalIsRefusedAtLoad() {
        assertThatThrownBy(() -> Selector.jsonata("$eval('1')")).hasMessageContaining("$eval is not available");
    }

    @Test
    void functionsThatTheExpressionBindsMayBeCalled() {
        assertThat(select(
                        Selector.jsonata(
                                "($twice := function($g, $v) { $g($g($v)) }; $twice(function($n) { $n + 1 }, 1))"),
                        "{}"))
                .hasToString("3");
    }

    @Test
    void anOperatorsTypeErrorHasItsPlace() {
        assertThatThrownBy(() -> select(Selector.jsonata("(1;\n'a'+s)"), "{\"s\": \"b\"}"))
                .hasMessageContaining("at line 2, character 4");
    }

    @Test
    void aGuardedCompositeKeyIsMissingWhenAPartIs() {
        Selector key = Selector.jsonata("$exists(a) and $exists(b) ? a & ':' & b");

        assertThat(select(key, "{\"a\": \"x\", \"b\": 0}").asText()).isEqualTo("x:0");
        assertThat(select(key, "{\"a\": \"x\"}").isMissingNode()).isTrue();
        assertThat(select(key, "{}").isMissingNode()).isTrue();
    }

    @Test
    void anyRootAndNoBodyAreRead() {
        assertThat(select(Selector.jsonata("$[1].a"), "[{\"a\":1},{\"a\":2}]")).hasToString("2");
        assertThat(select(Selector.jsonata("$"), "[1]")).hasToString("[1]");
        assertThat(select(Selector.jsonata("a.b"), "").isMissingNode()).isTrue();
        assertThat(select(Selector.jmespath("a.b"), "").isMissingNode()).isTrue();
    }

    @Test
    void aWrongExpressionIsRefusedWithItsPlace() {
        assertThatThrownBy(() -> Selector.jsonata("a +\n(b ]"))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("line 2");
        assertThatThrownBy(() -> Selector.jmespath("a.["))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining("at character");
        for (String wrong : List.of("", "a +", "a.", "{", "/(/", "(".repeat(50_000))) {
            assertThatThrownBy(() -> Selector.jsonata(wrong), "%.9s", wrong)
                    .isInstanceOf(IllegalArgumentException.class);
        }
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "($f := function() { $f() }; $f())",
                "($f := function($n) { 1 + $f($n) }; $f(1))",
                "[1..9999999]",
                "($big := [1..100000]; [1..100000].$big)",
                "$pad('', 2000000000)",
                "$join([1..5000].(''), $pad('', 1000000))",
                "$replace($pad('', 100000), ' ', $pad('', 100000))",
                "$reduce([1..60], function($s, $i) { $s & $s }, 'x')",
                "$reduce([1..60], function($o, $i) { {'a': $o, 'b': $o} }, 1)",
                "$contains($pad('', 60, 'a') & '!', /^(.*a){30}$/)",
                "$fromMillis(0, '[Y,2000000000]')",
                "$round(huge)",
                "($f := $eval; $f('1'))"
            })
    void runawayJsonataFailsThatOneRun(String expression) {
        assertThatThrownBy(() -> select(Selector.jsonata(expression), "{\"huge\": 1e999999999}"))
                .isInstanceOf(RuleFailure.class)
                .hasMessageFindingMatch("limit|too deeply|more than|too long|out of range|not available");
    }

    @Test
    void runawayJmespathFailsThatOneRun() {
        String doubled = "@" + " | [@, @]".repeat(60);
        for (String expression : List.of(
                doubled,
                doubled + " | to_string(@)",
                "@" + " | [@, @][]".repeat(60),
                "'x'" + " | join('', [@, @])".repeat(60))) {
            assertThatThrownBy(() -> select(Selector.jmespath(expression), "[1]"))
                    .isInstanceOf(RuleFailure.class)
                    .hasMessageFindingMatch("limit|more than");
        }
    }

    @Test
    void aLargeOrdinaryEventIsWithinTheLimits() {
        String items = "[" + "{\"sku\": \"a-1\", \"price\": 0.10},".repeat(9_999) + "{\"sku\": \"b\", \"price\": 1}]";

        assertThat(select(Selector.jsonata("$.{'s': $uppercase(sku), 'p': price * 2}"), items))
                .hasSize(10_000);
    }

    @Test
    void threadsShareACompiledExpression() {
        Selector selector = Selector.jsonata("($n := n; $map([1], function($v) { $$.n + $n }))");

        assertThat(IntStream.range(0, 2000)
                        .parallel()
                        .filter(n -> select(selector, "{\"n\":" + n + "}").asInt() != 2 * n)
                        .toArray())
                .isEmpty();
    }

    @Property(seed = "1")
    void bothLanguagesKeepAnyNumber(
            @ForAll long digits, @ForAll @net.jqwik.api.constraints.IntRange(max = 5) int scale) {
        String json = "{\"n\":" + java.math.BigDecimal.valueOf(digits, scale) + "}";

        assertThat(select(Selector.jsonata("{'n': n}"), json)).hasToString(json);
        assertThat(select(Selector.jmespath("{n: n}"), json)).hasToString(json);
    }
}
