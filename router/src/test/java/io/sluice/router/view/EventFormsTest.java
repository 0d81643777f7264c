package io.sluice.router.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.TextNode;
import java.net.URLEncoder;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** JSON Lines, and CloudEvents in binary mode. */
class EventFormsTest {
    @Property(seed = "1")
    void linesGiveBackWhatWasWritten(@ForAll List<String> values) {
        String lines =
                values.stream().map(value -> TextNode.valueOf(value) + "\n").collect(Collectors.joining());

        assertThat(JsonLines.read(body(lines, null), MediaType.parse("application/jsonl"), Integer.MAX_VALUE)
                        .orElseThrow())
                .map(JsonNode::asText)
                .isEqualTo(values);
    }

    @Property(seed = "1")
    void anAttributeIsPercentDecoded(@ForAll String subject) {
        String encoded = URLEncoder.encode(subject, UTF_8).replace("+", "%20");

        assertThat(binary("Ce-Subject", encoded, "{}").path("subject").asText()).isEqualTo(subject);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            ce-id          | ''        | {} | id is required
            ce-specversion | 2.0       | {} | specversion must be
            ce-time        | yesterday | {} | RFC 3339
            ce-subject     | s         | {  | malformed
            """)
    void anInvalidEventIsExplained(String header, String value, String data, String message) {
        assertThatThrownBy(() -> binary(header, value, data)).hasMessageContaining(message);
    }

    private static JsonNode binary(String header, String value, String data) {
        return CloudEventForm.read(
                List.of(
                        Map.entry("ce-specversion", "1.0"),
                        Map.entry("ce-id", "1"),
                        Map.entry("ce-source", "/s"),
                        Map.entry("ce-type", "t"),
                        Map.entry(header, value)),
                "application/json",
                body(data, "application/json"));
    }

    private static Body body(String text, String contentType) {
        return new Body(text.getBytes(UTF_8), contentType, null, Integer.MAX_VALUE);
    }
}
