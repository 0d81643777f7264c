package io.sluice.router.view;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class XmlBodyTest {
    private static Body body(String xml) {
        return new Body(xml.getBytes(UTF_8), "application/xml", null, 1 << 24);
    }

    @ParameterizedTest
    @CsvSource(delimiterString = " => ", quoteCharacter = '`', textBlock = """
            <a id='7'> <b>1</b><c/><b>2</b> </a>             => {"a":{"@id":"7","b":["1","2"],"c":""}}
            <a u='kg'>1 &lt; <![CDATA[<2>]]><!-- c --></a>   => {"a":{"@u":"kg","#text":"1 < <2>"}}
            <s:a xmlns:s='urn:s' xmlns='urn:t' s:k='v'/>     => {"s:a":{"@s:k":"v"}}
            <!DOCTYPE a SYSTEM 'absent.dtd'><a>1</a>         => {"a":"1"}
            """)
    void xmlIsObjects(String xml, String json) {
        assertThat(body(xml).tree()).hasToString(json);
    }

    @Test
    void theDeclaredEncodingIsUsedAndValuesHaveNoType() {
        byte[] latin = "<?xml version='1.0' encoding='ISO-8859-1'?><a>Zoë</a>".getBytes(ISO_8859_1);

        JsonNode value = new Body(latin, null, null, 100).tree().path("a");

        assertThat(value).isInstanceOf(UntypedText.class).hasToString("\"Zoë\"");
    }

    @Test
    void entitiesAreNeverExpanded(@TempDir Path directory) throws Exception {
        Path file = Files.writeString(directory.resolve("private.txt"), "private");
        for (String definition : List.of("SYSTEM '" + file.toUri() + "'", "'text'")) {
            Body body = body("<!DOCTYPE a [<!ENTITY e " + definition + ">]><a>&e;</a>");

            assertThat(body.tree().isMissingNode()).isTrue();
            assertThat(body.problem()).contains("never expanded");
        }
    }

    @Test
    void whatIsMalformedDeepOrLargeIsAProblem() {
        Map.of("<a><b></a>", "line 1", "<a>".repeat(201), "too deep", "<a>" + "<b/>".repeat(200_000), "too large")
                .forEach((xml, problem) -> {
                    Body body = body(xml);

                    assertThat(body.tree().isMissingNode()).isTrue();
                    assertThat(body.problem()).contains(problem);
                });
    }

    @Property(seed = "1")
    void aCutDocumentIsAProblem(@ForAll @net.jqwik.api.constraints.IntRange(min = 1, max = 50) int length) {
        Body body = body("<?xml version='1.0'?><a k='v'><b>&amp;</b><![CDATA[x]]></a>".substring(0, length));

        assertThat(body.tree().isMissingNode()).isTrue();
        assertThat(body.problem()).startsWith("the body is malformed XML");
    }
}
