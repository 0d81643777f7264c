package io.sluice.router.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.math.BigInteger;
import java.nio.charset.Charset;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class JsonBodyTest {
    private static final String JSON = "application/json";

    @ParameterizedTest
    @ValueSource(
            strings = {
                "[8202522731445525542,0.10,123456789012345678901234567890,1.000000000000000000001]",
                "\"text\"",
                "7",
                "null",
                "{}"
            })
    void anyRootIsReadWithItsNumbersExact(String json) {
        assertThat(body(json, JSON).tree()).hasToString(json);
    }

    @Property(seed = "1")
    void noNumberIsRounded(@ForAll long high, @ForAll long low, @ForAll byte scale) {
        BigDecimal number =
                new BigDecimal(BigInteger.valueOf(high).shiftLeft(64).add(BigInteger.valueOf(low)), Math.abs(scale));

        assertThat(body(number.toPlainString(), JSON).tree().decimalValue()).isEqualTo(number);
    }

    @ParameterizedTest
    @ValueSource(strings = {JSON, "text/plain"})
    void nestingStopsAfterAThousand(String type) {
        Body deepest = body("[".repeat(1000) + "]".repeat(1000), type);
        Body tooDeep = body("[".repeat(1001) + "]".repeat(1001), type);

        assertThat(deepest.tree().isArray()).isTrue();
        assertThat(tooDeep.tree().isMissingNode()).isTrue();
        assertThat(tooDeep.problem()).contains("too deep", "1000");
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"a\":", "{} {}", "{'a': 1}", "hello", "1e99999999999"})
    void malformedJsonIsAProblem(String json) {
        Body body = body(json, "application/vnd.api+json");

        assertThat(body.tree().isMissingNode()).isTrue();
        assertThat(body.problem()).contains("malformed JSON");
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, true, ''",
        "UTF-8, true, ; charset=iso-8859-1",
        "UTF-16LE, true, ''",
        "UTF-16BE, true, ''",
        "UTF-16LE, false, ''",
        "UTF-16BE, false, ;charset=utf-16",
        "ISO-8859-1, false, ; Charset=\"ISO-8859-1\"",
        "windows-1252, false, ;charset=cp1252"
    })
    void charsetsAndByteOrderMarksAreDecoded(String charset, boolean marked, String parameters) {
        byte[] bytes = ((marked ? "\uFEFF" : "") + "{\"name\":\"Zoë\"}").getBytes(Charset.forName(charset));

        assertThat(new Body(bytes, JSON + parameters, null, 100)
                        .tree()
                        .path("name")
                        .asText())
                .isEqualTo("Zoë");
    }

    @Test
    void anUnknownCharsetIsNamed() {
        Body body = body("{}", JSON + "; charset=klingon");

        assertThat(body.tree().isMissingNode()).isTrue();
        assertThat(body.problem()).contains("klingon");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "text/plain", "application/x-www-form-urlencoded", "application/octet-stream"})
    void mislabelledJsonIsStillJson(String type) {
        assertThat(body(" \n{\"a\":\"b=c&d\"}", type).tree()).hasToString("{\"a\":\"b=c&d\"}");
    }

    @Test
    void textThatOnlyBeginsLikeJsonIsText() {
        Body body = body("[alert] disk full", "text/plain");

        assertThat(body.tree().textValue()).isEqualTo("[alert] disk full");
        assertThat(body.problem()).isNull();
    }

    @Property(seed = "1")
    void anyBytesGiveATreeOrAProblemAndStayAsTheyCame(
            @ForAll byte[] bytes, @ForAll("types") String type, @ForAll("encodings") String encoding) {
        Body body = new Body(bytes.clone(), type, encoding, 1000);

        assertThat(body.tree().isMissingNode() || body.problem() == null).isTrue();
        assertThat(body.wire()).isEqualTo(bytes);
    }

    @Provide
    Arbitrary<String> types() {
        return Arbitraries.of(JSON, "text/plain;charset=utf-16", "application/x-www-form-urlencoded", ";=;");
    }

    @Provide
    Arbitrary<String> encodings() {
        return Arbitraries.of("identity", "gzip", "deflate");
    }

    private static Body body(String text, String type) {
        return new Body(text.getBytes(UTF_8), type, null, 1 << 20);
    }
}
