package io.sluice.router.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;

class MultipartBodyTest {
    private static Body body(String text) {
        return new Body(text.getBytes(UTF_8), "multipart/form-data; boundary=\"cut\"", null, 1 << 20);
    }

    private static String part(String disposition, String content) {
        return "--cut\r\nContent-Disposition: form-data; " + disposition + "\r\n\r\n" + content + "\r\n";
    }

    @Test
    void fieldsAreTextAndFilesAreDescribed() {
        Body body = body("preamble\r\n" + part("name=\"to\"", "Zoë") + part("name=to", "")
                + part("name=\"note\"", "a\r\n--cutlery")
                + part("name=\"scan\"; filename=\"é;.png\"\r\nContent-Type: image/png", "12345") + "--cut--");

        assertThat(body.tree()).hasToString("""
                {"to":["Zoë",""],"note":"a\\r\\n--cutlery","scan":{"name":"é;.png","type":"image/png","size":5}}""");
        assertThat(body.tree().path("note")).isInstanceOf(UntypedText.class);
    }

    @Test
    void aLonePayloadIsItsJsonWithItsTypes() {
        JsonNode tree =
                body(part("name=payload", "{\"n\": \"1\"}") + "--cut--\r\n").tree();

        assertThat(tree.path("n")).hasToString("\"1\"").isNotInstanceOf(UntypedText.class);
    }

    @Property(seed = "1")
    void anyTextSurvives(@ForAll String text) {
        assertThat(body(part("name=a", text) + "--cut--").tree().path("a").asText())
                .isEqualTo(text);
    }

    @Property(seed = "1")
    void aCutBodyIsAProblem(@ForAll @net.jqwik.api.constraints.IntRange(min = 1, max = 60) int length) {
        Body body = body((part("name=a", "some text") + "--cut--").substring(0, length));

        assertThat(body.tree().isMissingNode()).isTrue();
        assertThat(body.problem()).startsWith("the body is malformed multipart");
    }
}
