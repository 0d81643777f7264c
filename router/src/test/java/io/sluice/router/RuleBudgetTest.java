package io.sluice.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.filter.Filter;
import io.sluice.router.route.Criteria;
import io.sluice.router.route.Ruling;
import io.sluice.router.schema.JsonSchema;
import io.sluice.router.view.EventView;
import java.time.Duration;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

class RuleBudgetTest {
    private static final String LONG_TEXT = "\"" + "a".repeat(2_000_000) + "\"";
    private static final String LONG_LIST = "[" + "1,".repeat(20_000) + "1]";

    /** Each would take from many seconds to hours. */
    static Stream<Arguments> costlyRules() {
        String deep = "{\"a\":".repeat(900) + "1" + "}".repeat(900);
        return Stream.of(
                filter("a pattern", "{\"body\": {\"$regex\": \"[a-z]{900}b\"}}", LONG_TEXT),
                filter(
                        "a search for one field in another",
                        "{\"body.whole\": {\"$contains\": {\"$ref\": \"body.part\"}}}",
                        "{\"whole\": " + LONG_TEXT + ", \"part\": \"" + "a".repeat(500_000) + "b\"}"),
                filter(
                        "a list against a list",
                        "{\"body.these\": {\"$in\": {\"$ref\": \"body.those\"}}}",
                        "{\"these\": " + LONG_LIST + ", \"those\": " + LONG_LIST.replace('1', '2') + "}"),
                filter("a JSONPath", "{\"$..a..a..a..b\": {\"$exist\": true}}", deep),
                schema("a schema's pattern", "{\"pattern\": \"[a-z]{900}b\"}", LONG_TEXT),
                schema("items that all have one hash", "{\"uniqueItems\": true}", collidingTexts()),
                schema(
                        "a schema's branches",
                        "{\"items\": {\"anyOf\": [" + "{\"type\": \"string\"},".repeat(200)
                                + "{\"type\": \"number\"}]}}",
                        LONG_LIST));
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("costlyRules")
    void aCostlyRuleLeavesAnEventLoopAndFailsAtItsDeadline(String name, Supplier<Ruling> rule) {
        assertThatThrownBy(() -> RuleBudget.briefly(rule)).isInstanceOf(RuleBudget.TooSlow.class);
        assertThat(RuleBudget.withDeadline(Duration.ofMillis(5), rule))
                .isInstanceOfSatisfying(
                        Ruling.Failed.class, failed -> assertThat(failed.why()).contains("did not finish within"));
    }

    @Property(seed = "15", tries = 40)
    void aSearchInStretchesFindsWhatAPlainOneDoes(@ForAll long seed) {
        Random random = new Random(seed);
        String whole =
                random.ints(30_000, 'a', 'e').mapToObj(Character::toString).collect(Collectors.joining());
        int from = random.nextInt(whole.length() - 2000);
        String part = whole.substring(from, from + 1000 + random.nextInt(1000)) + (random.nextBoolean() ? "" : "a");
        Filter filter = Filter.compile(json("{\"body\": {\"$contains\": \"" + part + "\"}}"));

        assertThat(filter.matches(event("\"" + whole + "\""))).isEqualTo(whole.contains(part));
    }

    /** "Aa" and "BB" have the same hash, and so has every text of as many of them. */
    private static String collidingTexts() {
        return IntStream.range(1 << 16, 1 << 17)
                .mapToObj(
                        bits -> Integer.toBinaryString(bits).replace("0", "Aa").replace("1", "BB"))
                .collect(Collectors.joining("\",\"", "[\"", "\"]"));
    }

    private static Arguments filter(String name, String source, String body) {
        Filter filter = Filter.compile(json(source));
        EventView event = event(body);
        return Arguments.of(name, (Supplier<Ruling>) () -> Ruling.of(filter, event));
    }

    private static Arguments schema(String name, String source, String body) {
        JsonSchema schema = JsonSchema.compile(json(source));
        EventView event = event(body);
        return Arguments.of(name, (Supplier<Ruling>) () -> Ruling.of(schema, Criteria.WHOLE_BODY, event));
    }

    private static EventView event(String body) {
        JsonNode tree = json(body);
        return new EventView("POST", "/", "", List.of(), () -> tree, Json::object);
    }

    private static JsonNode json(String text) {
        try {
            return Json.MAPPER.readTree(text);
        } catch (JsonProcessingException e) {
            throw new AssertionError(e);
        }
    }
}
