package io.sluice.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.harness.Scratch;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class HelpTest {
    @Test
    void everyCommandShowsExamplesThatItWouldAccept() {
        Main.commandLine(Map.of()).getSubcommands().forEach((name, command) -> {
            assertThat(Run.of(name, "--help").out()).contains("Examples:", "sluice " + name);
            List<String> examples = Arrays.stream(
                            command.getCommandSpec().usageMessage().footer())
                    .map(String::strip)
                    .filter(line -> line.startsWith("sluice " + name))
                    .toList();
            assertThat(examples).as(name).isNotEmpty();
            examples.forEach(example -> Main.commandLine(Map.of())
                    .parseArgs(Pattern.compile("'[^']*'|\\S+")
                            .matcher(example.replaceFirst(" [>|] .*", ""))
                            .results()
                            .map(MatchResult::group)
                            .skip(1)
                            .toArray(String[]::new)));
        });
    }

    @Test
    void bashCompletesCommandsOptionsAndValues(@TempDir Path directory) throws Exception {
        Path script = directory.resolve("completion");
        Scratch.write(script, Run.of("completion", "bash").out());

        assertThat(complete(script, "sluice li")).isEqualTo("listen");
        assertThat(complete(script, "sluice replay --per")).isEqualTo("--per-second");
        assertThat(complete(script, "sluice events --status rej")).isEqualTo("rejected");
    }

    private static String complete(Path script, String typed) throws IOException {
        String program =
                "source \"$0\"; COMP_LINE=$1; COMP_WORDS=($1); COMP_CWORD=$((${#COMP_WORDS[@]} - 1)); _complete_sluice; echo \"${COMPREPLY[@]}\"";
        return new String(
                        new ProcessBuilder("bash", "-c", program, script.toString(), typed)
                                .start()
                                .getInputStream()
                                .readAllBytes(),
                        UTF_8)
                .strip();
    }
}
