package io.sluice.router.view;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.util.Arrays;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import java.util.zip.GZIPOutputStream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CompressedBodyTest {
    private static final byte[] JSON = "{\"a\":1}".getBytes(UTF_8);

    @Property(seed = "1", tries = 100)
    void everyCodingIsUndone(@ForAll byte[] bytes) throws IOException {
        assertThat(body(gzip(bytes), "GZIP", 1000).inflated()).isEqualTo(bytes);
        assertThat(body(deflate(bytes, false), "deflate", 1000).inflated()).isEqualTo(bytes);
        assertThat(body(deflate(bytes, true), "deflate", 1000).inflated()).isEqualTo(bytes);
        assertThat(body(gzip(deflate(bytes, false)), "deflate, gzip", 1000).inflated())
                .isEqualTo(bytes);
    }

    @Test
    void inflatingStopsOneBytePastTheLimit() throws IOException {
        Body over = body(gzip(JSON), "gzip", JSON.length - 1);

        assertThat(body(gzip(JSON), "gzip", JSON.length).tree()).hasToString("{\"a\":1}");
        assertThat(over.tree().isMissingNode()).isTrue();
        assertThat(over.problem()).contains("too large once inflated", "max_body");
    }

    @ParameterizedTest
    @CsvSource({"gzip, not valid gzip", "br, neither gzip nor deflate", "'gzip,gzip,gzip', more than 2"})
    void aCodingThatCannotBeUndoneIsAProblem(String coding, String problem) {
        Body body = body(JSON, coding, 1000);

        assertThat(body.inflated()).isEqualTo(JSON);
        assertThat(body.problem()).contains(problem);
    }

    @ParameterizedTest
    @ValueSource(ints = {1, 12, 22})
    void aBodyCutShortSaysSo(int length) throws IOException {
        Body body = body(Arrays.copyOf(gzip(JSON), length), "gzip", 1000);

        assertThat(body.tree().isMissingNode()).isTrue();
        assertThat(body.problem()).contains("ends too early");
    }

    @Test
    void anEmptyBodyHasNothingToInflate() {
        Body body = body(new byte[0], "gzip", 1000);

        assertThat(body.tree().isMissingNode()).isTrue();
        assertThat(body.problem()).isNull();
    }

    private static Body body(byte[] wire, String coding, int limit) {
        return new Body(wire, "application/json", coding, limit);
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        try (OutputStream stream = new GZIPOutputStream(wire)) {
            stream.write(bytes);
        }
        return wire.toByteArray();
    }

    private static byte[] deflate(byte[] bytes, boolean bare) throws IOException {
        ByteArrayOutputStream wire = new ByteArrayOutputStream();
        Deflater deflater = new Deflater(Deflater.DEFAULT_COMPRESSION, bare);
        try (OutputStream stream = new DeflaterOutputStream(wire, deflater)) {
            stream.write(bytes);
        }
        deflater.end();
        return wire.toByteArray();
    }
}
