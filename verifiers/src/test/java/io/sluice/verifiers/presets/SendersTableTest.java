package io.sluice.verifiers.presets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import io.sluice.verifiers.ExactJson;
import io.sluice.verifiers.Fact;
import io.sluice.verifiers.Preset;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Keeps the table of presets in docs/senders.md in step with the code. */
class SendersTableTest {
    private static final Path PAGE = Path.of("../docs/senders.md");
    private static final Path VECTORS = Path.of("../../shared/reference/signature-vectors.json");
    private static final String NONE = "none";

    record Row(
            String name,
            String verifies,
            String uncovered,
            String tolerance,
            String type,
            String key,
            String handshake,
            String checked) {
        static Row parse(String line) {
            String[] cells = line.substring(1).strip().split("\\s*\\|\\s*", -1);
            return new Row(
                    cells[0].replace("`", ""), cells[1], cells[2], cells[3], cells[4], cells[5], cells[6], cells[7]);
        }
    }

    static List<Row> rows() throws IOException {
        return Files.readAllLines(PAGE).stream()
                .dropWhile(line -> !line.startsWith("| Preset | Verifies |"))
                .skip(2)
                .takeWhile(line -> line.startsWith("|"))
                .map(Row::parse)
                .toList();
    }

    @Test
    void everyPresetHasOneRow() throws IOException {
        assertThat(rows().stream().map(Row::name))
                .containsExactlyElementsOf(
                        Presets.all().stream().map(Preset::name).toList());
    }

    @ParameterizedTest
    @MethodSource("rows")
    void aRowSaysWhatItsPresetDoes(Row row) {
        Preset preset = Presets.named(row.name()).orElseThrow();

        if (preset.scheme() != null && !preset.scheme().headers().isEmpty()) {
            assertThat(preset.scheme().headers())
                    .anySatisfy(header -> assertThat(row.verifies()).containsIgnoringCase(header));
        }
        assertThat(row.tolerance().equals(NONE) ? null : Duration.parse("PT" + row.tolerance()))
                .isEqualTo(preset.tolerance());
        // A format of its own reads the type and the key in the preset's place.
        boolean plain = preset.format().equals("webhook");
        assertThat(row.type().equals(NONE))
                .as("has no type")
                .isEqualTo(plain && preset.eventType().equals(Fact.NONE));
        assertThat(row.key().equals(NONE))
                .as("has no key")
                .isEqualTo(plain && preset.idempotencyKey().equals(Fact.NONE));
        assertThat(row.handshake().equals(NONE))
                .as("has no handshake")
                .isEqualTo(preset.handshakes().isEmpty());
        assertThat(row.checked()).isIn("vector", "SDK", "vector, SDK", "documents");
    }

    @Test
    void aRowAdmitsItWhenTheBodyIsNotCovered() throws IOException {
        List<String> admitting = rows().stream()
                .filter(row -> row.uncovered().contains("body"))
                .map(Row::name)
                .toList();

        assertThat(EveryPresetTest.all())
                .filteredOn(fixture -> fixture.tamperedBody() == null)
                .allSatisfy(fixture -> assertThat(admitting).contains(fixture.preset()));
    }

    @Test
    void aRowClaimsAVectorOnlyWhereThereIsOne() throws IOException {
        assumeTrue(Files.exists(VECTORS), "skipped: " + VECTORS + " is absent");
        List<String> published = ExactJson.parse(Files.readAllBytes(VECTORS)).findValuesAsText("provider").stream()
                .map(name -> name.replace('-', '_'))
                .distinct()
                .toList();

        assertThat(rows().stream()
                        .filter(row -> row.checked().contains("vector"))
                        .map(Row::name))
                .containsExactlyInAnyOrderElementsOf(published);
    }
}
