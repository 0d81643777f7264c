package io.sluice.gateway.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.config.ConfigFile;
import io.sluice.gateway.harness.Examples;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class InitCommandTest {
    @TempDir
    Path directory;

    @Test
    void itWritesAFileThatNeedsNoEnvironmentBesideTheSchemaThatItNames() throws Exception {
        Path file = directory.resolve("new folder/gateway.yaml");

        Run init = Run.of("init", file.toString());

        assertThat(init.status()).isZero();
        assertThat(init.out()).contains("sluice serve --config '" + file + "'");
        assertThat(Files.readString(file)).startsWith("# yaml-language-server: $schema=sluice.schema.json\n");
        assertThat(file.resolveSibling("sluice.schema.json"))
                .hasSameBinaryContentAs(Examples.ROOT.resolve("conf/sluice.schema.json"));
        assertThat(new ConfigFile(file, Map.of()).load().bridges().all())
                .extracting(bridge -> bridge.key().name())
                .containsExactly("github");
    }

    @Test
    void theSettingsInItsCommentsWorkOnceUncommented() throws IOException {
        Path file = directory.resolve("sluice.yaml");
        Run.of("init", file.toString());
        Files.writeString(file, Files.readString(file).replaceAll("(?m)^( *)# ([ -]*[a-z_]+:)", "$1$2"));

        assertThat(Run.of("check", file.toString()).out()).contains("is valid: 2 bridges");
    }

    @Test
    void itLeavesAnExistingFileAlone() throws IOException {
        Path file = Files.writeString(directory.resolve("sluice.yaml"), "mine");

        Run init = Run.of("init", file.toString());

        assertThat(init.status()).isEqualTo(1);
        assertThat(init.err()).contains("exists already");
        assertThat(file).hasContent("mine");
    }

    @Test
    void aPlaceThatCannotBeWrittenIsNamed() throws IOException {
        Path file = Files.createFile(directory.resolve("plain")).resolve("sluice.yaml");

        Run init = Run.of("init", file.toString());

        assertThat(init.status()).isEqualTo(1);
        assertThat(init.err()).contains("cannot write " + file).doesNotContain("Exception");
    }
}
