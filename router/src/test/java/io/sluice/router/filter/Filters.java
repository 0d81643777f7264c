package io.sluice.router.filter;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import io.sluice.router.view.EventView;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.params.provider.Arguments;

/** Filters and events from JSON in which ' stands for a double quote. */
final class Filters {
    private Filters() {}

    static JsonNode json(String text) {
        try {
            return Json.MAPPER.readTree(text.replace('\'', '"'));
        } catch (JsonProcessingException e) {
            throw new AssertionError(text, e);
        }
    }

    static Filter filter(String text) {
        return Filter.compile(json(text));
    }

    static EventView event(JsonNode body) {
        return new EventView("POST", "/", "", List.of(), () -> body, Json::object);
    }

    static void assertVerdict(String filter, String body, boolean expected) {
        EventView event = event(json(body));
        assertThat(filter(filter).matches(event)).as("%s on %s", filter, body).isEqualTo(expected);
        assertThat(filter(filter).explain(event).match()).isEqualTo(expected);
    }

    /** Each line is a filter, then bodies that it lets through (+) or stops (-), parted by " | ". */
    static Stream<Arguments> table(String lines) {
        return lines.lines().flatMap(line -> {
            String[] cells = line.split(" \\| ");
            return Arrays.stream(cells)
                    .skip(1)
                    .map(cell -> Arguments.of(cells[0], cell.substring(1), cell.startsWith("+")));
        });
    }
}
