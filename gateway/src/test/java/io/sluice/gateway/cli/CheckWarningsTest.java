package io.sluice.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CheckWarningsTest {
    @Test
    void aLoneStringAfterInIsAWarningAndNoError(@TempDir Path directory) throws IOException {
        String file = Files.writeString(
                        directory.resolve("sluice.yaml"),
                        "bridges:\n  name: a\n  source: {auth: none}\n  filters: {body.state: {$in: open}}\n")
                .toString();

        Run run = Run.of("check", file);

        assertThat(run.status()).isZero();
        assertThat(run.err()).contains("warning: ", "line 4", "filters.body.state.$in", "put it in a list");
        assertThat(Run.of("check", "--json", file).json().at("/warnings/0/line").asInt())
                .isEqualTo(4);
    }
}
