package io.sluice.router.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.function.IntFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** A body at each limit of parsing is read, and one just past it says which limit it broke. */
class ParsingLimitsTest {
    private static final String JSON = "application/json";
    private static final String FORM = "application/x-www-form-urlencoded";
    private static final String MULTIPART = "multipart/form-data; boundary=b";
    private static final String XML = "text/xml";
    private static final String DISPOSITION = "Content-Disposition: form-data; name=a";
    private static final int MAX_BODY = 25 * 1024 * 1024;

    private record Limit(String name, int most, String problem, String type, IntFunction<String> body) {
        @Override
        public String toString() {
            return name;
        }
    }

    static Stream<Limit> limits() {
        return Stream.of(
                new Limit("JSON tokens", 2_000_000, "2000000 JSON tokens", JSON, n -> "[" + "0,".repeat(n - 3) + "0]"),
                new Limit("an integer's digits", 1000, "number", JSON, n -> "[-" + "9".repeat(n) + "]"),
                new Limit("a decimal's digits", 1000, "number", JSON, n -> "[1." + "9".repeat(n - 1) + "]"),
                new Limit("a JSON key", 50_000, "field name", JSON, n -> "{\"" + "k".repeat(n) + "\":1}"),
                new Limit(
                        "JSON's depth in a form",
                        1000,
                        "too deep",
                        FORM,
                        n -> "payload=" + "[".repeat(n) + "]".repeat(n)),
                new Limit("form fields", 100_000, "100000 fields", FORM, n -> "a=1" + "&a=1".repeat(n - 1)),
                new Limit("form fields that each end in &", 100_000, "100000 fields", FORM, "a=1&"::repeat),
                new Limit(
                        "parts",
                        10_000,
                        "10000 parts",
                        MULTIPART,
                        n -> part(DISPOSITION).repeat(n) + "--b--"),
                new Limit(
                        "a part's headers",
                        16_384,
                        "16 KB",
                        MULTIPART,
                        n -> part(DISPOSITION + " ".repeat(n - DISPOSITION.length())) + "--b--"),
                new Limit("XML's depth", 200, "deeper than 200", XML, n -> "<a>".repeat(n) + "</a>".repeat(n)),
                new Limit("XML elements", 200_000, "200000 XML", XML, n -> "<a>" + "<b/>".repeat(n - 1) + "</a>"),
                new Limit(
                        "XML elements and attributes",
                        200_000,
                        "200000 XML",
                        XML,
                        n -> "<a>" + "<b c='1'/>".repeat(99_999) + "<b/>".repeat(n - 199_999) + "</a>"),
                new Limit(
                        "one element's attributes", 10_000, "10000 attributes", XML, n -> "<a" + attributes(n) + "/>"),
                new Limit("an XML name", 1000, "1000 characters", XML, n -> "<" + "a".repeat(n) + "/>"));
    }

    @ParameterizedTest
    @MethodSource("limits")
    void theLimitIsExact(Limit limit) {
        assertRead(body(limit.body().apply(limit.most()), limit.type()));
        assertUnread(body(limit.body().apply(limit.most() + 1), limit.type()), limit.problem());
    }

    @Test
    void aBoundaryMayHave200Characters() {
        IntFunction<Body> withBoundary = length -> body(
                (part(DISPOSITION) + "--b--").replace("--b", "--" + "b".repeat(length)),
                MULTIPART + "b".repeat(length - 1));

        assertRead(withBoundary.apply(200));
        assertUnread(withBoundary.apply(201), "boundary");
    }

    @Test
    void theSizeHoldsAfterBothOfTwoEncodings() throws IOException {
        byte[] plain = ("\"" + "a".repeat(9998) + "\"").getBytes(UTF_8);

        assertRead(new Body(gzip(gzip(plain)), JSON, "gzip, gzip", 10_000));
        assertUnread(new Body(gzip(gzip(plain)), JSON, "gzip, gzip", 9_999), "once inflated");
    }

    @Test
    void linesShareTheTokensOfOneBody() {
        String half = "[" + "0,".repeat(999_997) + "0]\n";
        MediaType lines = MediaType.parse("application/x-ndjson");

        assertThat(JsonLines.read(body(half + half, JSON), lines, 10).orElseThrow())
                .hasSize(2);
        assertThatThrownBy(() -> JsonLines.read(body(half + half + "0", JSON), lines, 10))
                .hasMessageContaining("2000000 JSON tokens");
    }

    private static String part(String headers) {
        return "--b\r\n" + headers + "\r\n\r\nx\r\n";
    }

    private static String attributes(int count) {
        return IntStream.range(0, count).mapToObj(i -> " k" + i + "=''").collect(Collectors.joining());
    }

    private static Body body(String text, String type) {
        return new Body(text.getBytes(UTF_8), type, null, MAX_BODY);
    }

    private static void assertRead(Body body) {
        assertThat(body.tree().isMissingNode()).as(body.problem()).isFalse();
    }

    private static void assertUnread(Body body, String problem) {
        assertThat(body.tree().isMissingNode()).isTrue();
        assertThat(body.problem()).contains(problem);
    }

    private static byte[] gzip(byte[] plain) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (OutputStream gzip = new GZIPOutputStream(bytes)) {
            gzip.write(plain);
        }
        return bytes.toByteArray();
    }
}
