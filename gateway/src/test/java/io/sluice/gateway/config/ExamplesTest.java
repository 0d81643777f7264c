package io.sluice.gateway.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.config.tree.InvalidConfig;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.Arguments;
import org.junit.jupiter.params.provider.MethodSource;

/** Every complete configuration that we show must load. */
class ExamplesTest {
    private static final Path ROOT = Path.of("..");
    private static final Pattern EXAMPLE = Pattern.compile("(?ms)^( *)```ya?ml\\n(.*?)^ *```");
    private static final Pattern COMPLETE = Pattern.compile("(?m)^bridges:");
    private static final Pattern VARIABLE = Pattern.compile("\\$\\{(\\w+)}");
    private static final String SECRET = "whsec_ZXhhbXBsZQ==";

    @Test
    void theShippedFileNeedsNoEnvironment() throws InvalidConfig {
        assertThat(new ConfigFile(ROOT.resolve("conf/sluice.yaml"), Map.of())
                        .load()
                        .bridges()
                        .all())
                .isNotEmpty();
    }

    @ParameterizedTest(name = "{index}: {0}")
    @MethodSource("examples")
    void anExampleInTheManualLoads(Path page, String yaml) throws InvalidConfig {
        Map<String, String> environment = new HashMap<>();
        VARIABLE.matcher(yaml)
                .results()
                .forEach(variable -> environment.put(variable.group(1), valueOf(variable.group(1))));
        byte[] withoutFiles = yaml.replaceAll("\\$\\{file:[^}]*}", SECRET).getBytes(UTF_8);

        assertThat(Configs.load(withoutFiles, environment).bridges().all())
                .as("bridges in %s", page)
                .isNotEmpty();
    }

    static List<Arguments> examples() throws IOException {
        List<Arguments> examples = new ArrayList<>();
        try (Stream<Path> docs = Files.list(ROOT.resolve("docs"))) {
            for (Path page : Stream.concat(Stream.of(ROOT.resolve("README.md")), docs.sorted())
                    .filter(file -> file.toString().endsWith(".md") && Files.exists(file))
                    .toList()) {
                EXAMPLE.matcher(Files.readString(page))
                        .results()
                        .map(block -> block.group(2).indent(-block.group(1).length()))
                        .filter(yaml -> COMPLETE.matcher(yaml).find())
                        .forEach(yaml -> examples.add(Arguments.of(page, yaml)));
            }
        }
        return examples;
    }

    private static String valueOf(String variable) {
        if (!variable.endsWith("URL")) {
            return SECRET;
        }
        if (variable.contains("REDIS")) {
            return "redis://cache";
        }
        return variable.contains("POSTGRES") || variable.contains("DATABASE")
                ? "postgres://db/sluice"
                : "https://example.com";
    }
}
