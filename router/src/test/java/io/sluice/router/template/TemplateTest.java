package io.sluice.router.template;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import io.sluice.router.RuleFailure;
import io.sluice.router.view.EventView;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class TemplateTest {
    private static EventView event(JsonNode body) {
        return new EventView("POST", "/a", "q=1", List.of(Map.entry("X-Kind", "push")), Json::object, Json::object)
                .withBody(body);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", textBlock = """
            Hi {{ who.name }}!                            => Hi <Ada>!
            {{items.length}} {{who.length}} {{items[1]}}  => <2> <9> <0.10>
            [{{absent.x}}{{nothing}}]                     => []
            {{headers.x-kind}} {{query.q}} {{body.path}}  => <push> <1> <mine>
            {{{items}}}                                   => {<[1,0.10]>}
            """)
    void valuesAreInsertedAndEscaped(String template, String text) throws Exception {
        JsonNode body = Json.MAPPER.readTree("""
                {"who": {"name": "Ada", "length": 9}, "items": [1, 0.10], "nothing": null, "path": "mine"}""");

        assertThat(Template.parse(template).render(event(body), value -> "<" + value + ">"))
                .isEqualTo(text);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {"a {{b", "{{}}", "{{#if a}}", "{{a | upper}}", "{{a..b}}", "{{secret.KEY}}", "{{ global.x }}"})
    void aWrongTemplateIsRefused(String template) {
        assertThatThrownBy(() -> Template.parse(template)).isInstanceOf(IllegalArgumentException.class);
    }

    @Property(seed = "1")
    void aValueIsNeverExpandedAgain(@ForAll String text) {
        String value = text + "\"{{method}}";
        JsonTemplate template =
                JsonTemplate.parse(Json.object().put("a", "{{v}}").put("n", 1));

        assertThat(template.render(event(Json.object().put("v", value))))
                .isEqualTo(Json.object().put("a", value).put("n", 1));
    }

    @Test
    void theTextIsBounded() {
        EventView event = event(Json.object().put("v", "x".repeat(1_000_000)));

        assertThatThrownBy(() -> Template.parse("{{v}}".repeat(9)).pieces(event))
                .isInstanceOf(RuleFailure.class);
    }
}
