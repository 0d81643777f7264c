package io.sluice.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckCommandTest {
    private static final String INVALID = "retention: soon\nbridgs: []\n";

    private final StringWriter out = new StringWriter();
    private final StringWriter err = new StringWriter();

    @TempDir
    Path directory;

    @Test
    void aValidFilePassesWithoutItsDatabase() throws IOException {
        assertThat(check(file("postgres: {url: 'postgres://db.invalid/x'}\nbridges: {name: a, source: {auth: none}}")))
                .isZero();
        assertThat(out.toString()).contains("is valid: 1 bridge");
        assertThat(err.toString()).isEmpty();
    }

    @Test
    void anInvalidFileGivesALineForEachErrorAndStatusTwo() throws IOException {
        assertThat(check(file(INVALID))).isEqualTo(2);
        assertThat(err.toString())
                .hasLineCount(2)
                .contains("sluice.yaml: line 1: retention: ", "sluice.yaml: line 2: bridgs: ");
        assertThat(out.toString()).isEmpty();
    }

    @Test
    void theFileMayBeNamedAsServeTakesItButNotTwice() throws IOException {
        String file = file("bridges: []");

        assertThat(check("--config", file)).isZero();
        assertThat(out.toString()).contains(file + " is valid");
        assertThat(check("--config", file, file)).isEqualTo(2);
        assertThat(err.toString()).contains("name one file");
    }

    @Test
    void jsonListsTheErrors() throws IOException {
        assertThat(check("--json", file(INVALID))).isEqualTo(2);

        JsonNode result = Json.MAPPER.readTree(out.toString());
        assertThat(result.path("valid").asText()).isEqualTo("false");
        assertThat(result.findValuesAsText("line")).containsExactly("1", "2");
        assertThat(result.findValuesAsText("key")).containsExactly("retention", "bridgs");
    }

    @Test
    void jsonSaysWhenThereAreNone() throws IOException {
        assertThat(check("--json", file("bridges: []"))).isZero();
        assertThat(out.toString().strip()).isEqualTo("{\"valid\":true,\"errors\":[]}");
    }

    @Test
    void aMissingFileADirectoryOrAWrongOptionIsStatusTwo() {
        assertThat(check(directory.resolve("absent.yaml").toString())).isEqualTo(2);
        assertThat(check(directory.toString())).isEqualTo(2);
        assertThat(check("--jsno")).isEqualTo(2);
        assertThat(err.toString())
                .contains("absent.yaml: cannot be read: no such file", "--jsno")
                .doesNotContain("Exception");
    }

    private String file(String yaml) throws IOException {
        return Files.writeString(directory.resolve("sluice.yaml"), yaml).toString();
    }

    private int check(String... arguments) {
        return Main.commandLine(Map.of())
                .setOut(new PrintWriter(out, true))
                .setErr(new PrintWriter(err, true))
                .execute(Stream.concat(Stream.of("check"), Stream.of(arguments)).toArray(String[]::new));
    }
}
