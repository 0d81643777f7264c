package io.sluice.gateway.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.tree.Surroundings;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

@Command(
        name = "init",
        description = "Writes a commented starter configuration, with the schema that gives an editor completion.",
        footerHeading = "%nExamples:%n",
        footer = {"  sluice init", "  sluice init /etc/sluice/sluice.yaml"})
final class InitCommand implements Callable<Integer> {
    private static final String SCHEMA = "sluice.schema.json";

    @Spec
    private CommandSpec spec;

    @Parameters(
            paramLabel = "FILE",
            arity = "0..1",
            description = "The default is conf/sluice.yaml. It must not exist.")
    private @Nullable Path path;

    @Override
    public Integer call() {
        Screen screen = Screen.of(spec);
        Path file = requireNonNullElse(path, Path.of("conf", "sluice.yaml"));
        if (Files.exists(file)) {
            screen.notice(file + " exists already, and was left as it is");
            return ExitCode.SOFTWARE;
        }
        try (InputStream starter = packed("sluice.yaml");
                InputStream schema = packed(SCHEMA)) {
            Files.createDirectories(requireNonNull(file.toAbsolutePath().getParent()));
            Files.copy(starter, file);
            Files.copy(schema, file.resolveSibling(SCHEMA), StandardCopyOption.REPLACE_EXISTING);
        } catch (IOException e) {
            screen.notice("cannot write " + file + ": " + Surroundings.describe(e));
            return ExitCode.SOFTWARE;
        }
        screen.line("Wrote " + file + ". Start the gateway with: sluice serve"
                + (path == null ? "" : " --config " + Printing.shellWord(file.toString())));
        return ExitCode.OK;
    }

    private static InputStream packed(String name) {
        return requireNonNull(InitCommand.class.getResourceAsStream("/conf/" + name), name);
    }
}
