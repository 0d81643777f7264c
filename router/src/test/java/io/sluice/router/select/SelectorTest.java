package io.sluice.router.select;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import io.sluice.router.view.Body;
import io.sluice.router.view.EventView;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class SelectorTest {
    private static final Body BODY = new Body("""
            {"id": 8202522731445525542, "a.b": "dotted", "nothing": null, "none": [],
             "items": [{"price": 0.10, "tags": ["x"]}, {"price": 2, "tags": ["y", "z"]}]}
            """.getBytes(UTF_8), "application/json", null, 1000);

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            body.id                        | 8202522731445525542
            body.items[0].price            | 0.10
            body.items[-1].price           | 2
            body.items.1.price             | 2
            body["a.b"]                    | dotted
            body['a.b']                    | dotted
            body.items.tags                | ["x","y","z"]
            headers.X-GITHUB-EVENT         | push
            headers.via                    | a, b
            query.q                        | a b
            path                           | /orders
            method                         | PUT
            meta.bridge                    | shop
            $.id                           | 8202522731445525542
            $['a.b']                       | dotted
            $.items[0].price               | 0.10
            $.items[*].price               | [0.10,2]
            $.items[?(@.price > 1)].price  | 2
            $.items[0].tags                | ["x"]
            $.items.length()               | 2
            """)
    void aSelectorFindsItsValue(String selector, String text) {
        assertThat(Selector.parse(selector).text(view(BODY::tree))).isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "body.absent",
                "body.nothing",
                "body.id.deeper",
                "body.items[2]",
                "body.items[-3]",
                "body.items.absent",
                "headers.absent",
                "$.absent.deeper",
                "$.nothing",
                "$.items[9]",
                "$..absent",
                "$.id[0]",
                "$.none.first()",
                "$.none.last()",
                "$.none.index(3)",
                "$.none.max()"
            })
    void whatIsAbsentOrNullHasNoText(String selector) {
        assertThat(Selector.parse(selector).text(view(BODY::tree))).isNull();
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            data.id            | did you mean "body.data.id"
            [0].id             | did you mean "body[0].id"
            body..id           | at character 5
            body.items[x]      | at character 11
            body.              | not a path
            ''                 | not a path
            $.items[?(         | not a JSONPath
            $[?(@.a =~ /a+/)]  | no bound
            """)
    void aWrongSelectorSaysWhatIsWrong(String selector, String message) {
        assertThatThrownBy(() -> Selector.parse(selector))
                .isInstanceOf(IllegalArgumentException.class)
                .hasMessageContaining(message);
    }

    @Test
    void aHeaderIsFoundWithoutParsingTheBody() {
        Body body = new Body("{}".getBytes(UTF_8), "application/json", null, 10);

        assertThat(Selector.parse("headers.x-github-event").text(view(body::tree)))
                .isEqualTo("push");
        assertThat(body.wasParsed()).isFalse();
    }

    @Test
    void theDeepestBodyCanBeSearched() {
        Body deep = new Body(
                ("[".repeat(999) + "{\"id\":7}" + "]".repeat(999)).getBytes(UTF_8), "application/json", null, 10_000);

        assertThat(Selector.parse("$..id").text(view(deep::tree))).isEqualTo("7");
        assertThat(Selector.parse("body.id").text(view(deep::tree))).isEqualTo("[7]");
    }

    @Property(seed = "1")
    void anyFieldNameCanBeQuoted(@ForAll String name) {
        String path = "body[\"" + name.replace("\\", "\\\\").replace("\"", "\\\"") + "\"]";

        assertThat(Selector.parse(path).text(view(() -> Json.object().put(name, "found"))))
                .isEqualTo("found");
    }

    private static EventView view(Supplier<JsonNode> body) {
        return new EventView(
                "PUT",
                "/orders",
                "q=a+b",
                List.of(Map.entry("X-GitHub-Event", "push"), Map.entry("Via", "a"), Map.entry("via", "b")),
                body,
                () -> Json.object().put("bridge", "shop"));
    }
}
