package io.sluice.router.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.net.URLEncoder;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class FormBodyTest {
    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            a=1+2&b=%C3%AB            | {"a":"1 2","b":"ë"}
            a=1&a=2&a=3               | {"a":["1","2","3"]}
            &flag&&a=b=c&             | {"flag":"","a":"b=c"}
            a=100%&b=%zz%41&c=%4      | {"a":"100%","b":"%zzA","c":"%4"}
            a=%u00e9%u12              | {"a":"é%u12"}
            payload=%7B%22a%22%3A1%7D | {"a":1}
            payload=%7Bbroken         | {"payload":"{broken"}
            payload=%7B%7D&b=1        | {"payload":"{}","b":"1"}
            """)
    void aFormIsItsFields(String form, String json) {
        assertThat(body(form, "").tree()).hasToString(json);
    }

    @Test
    void escapesStandForBytesOfTheDeclaredCharset() {
        assertThat(body("name=Zo%EB+%80", "; charset=windows-1252")
                        .tree()
                        .path("name")
                        .asText())
                .isEqualTo("Zoë €");
    }

    @Test
    void tooManyFieldsAreAProblem() {
        Body body = body("a&".repeat(100_001), "");

        assertThat(body.tree().isMissingNode()).isTrue();
        assertThat(body.problem()).contains("100000 fields");
    }

    @Property(seed = "1")
    void whatTheJdkEncodesIsReadBack(@ForAll String name, @ForAll String value) {
        assertThat(Forms.parse(URLEncoder.encode(name, UTF_8) + "=" + URLEncoder.encode(value, UTF_8))
                        .path(name)
                        .textValue())
                .isEqualTo(value);
    }

    private static Body body(String form, String parameters) {
        return new Body(form.getBytes(UTF_8), "application/x-www-form-urlencoded" + parameters, null, 1 << 20);
    }
}
