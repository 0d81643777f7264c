package io.sluice.router.view;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** A body as senders really encode it reads as its clean form does, or has a problem that names the cause. */
class SendersHabitsTest {
    private static final String CLEAN = "{\"name\":\"Zoë\"}";

    private static Body body(byte[] bytes, String type) {
        return new Body(bytes, type, null, 1024);
    }

    @ParameterizedTest
    @CsvSource({
        "X-UTF-32LE-BOM, utf-8",
        "X-UTF-32BE-BOM, utf-8",
        "UTF-16, utf-8",
        "UTF-16LE, utf-16",
        "UTF-8, us-ascii",
        "UTF-8, utf-16",
        "windows-1252, windows-1252"
    })
    void itReadsAsItsCleanForm(String actual, String declared) {
        assertThat(body(CLEAN.getBytes(Charset.forName(actual)), "application/json; charset=" + declared)
                        .tree()
                        .toString())
                .isEqualTo(CLEAN);
    }

    @Test
    void anUndeclaredCodePageOrCompressionIsNamed() {
        Body legacy = body(CLEAN.getBytes(ISO_8859_1), "application/json");
        Body gzip = body(new byte[] {0x1F, (byte) 0x8B, 8, 0}, "application/json");

        assertThat(List.of(legacy.tree(), gzip.tree())).allMatch(JsonNode::isMissingNode);
        assertThat(legacy.problem()).contains("not UTF-8", "charset");
        assertThat(gzip.problem()).contains("gzip", "Content-Encoding");
    }

    @Test
    void aBrokenLineIsNamed() {
        String type = "application/x-ndjson";
        Body lines = body((CLEAN + "\n{\"name\":}\n").getBytes(UTF_8), type);

        assertThatThrownBy(() -> JsonLines.read(lines, MediaType.parse(type), 10))
                .hasMessageContaining("JSON Lines at line 2");
    }

    @Test
    void aBrokenFirstLineIsNamedWhereLinesAreDeclared() {
        String type = "application/x-ndjson";
        byte[] sent = ("{\"total\": NaN}\n" + CLEAN).getBytes(UTF_8);

        assertThatThrownBy(() -> JsonLines.read(body(sent, type), MediaType.parse(type), 10))
                .hasMessageContaining("JSON Lines at line 1");
        assertThat(JsonLines.read(body(sent, "text/plain"), MediaType.parse("text/plain"), 10))
                .isEmpty();
    }
}
