package io.sluice.gateway.cli;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.PostgresAddress;
import io.sluice.gateway.config.tree.InvalidConfig;
import io.sluice.gateway.store.DatabaseCopy;
import io.sluice.gateway.store.embedded.EmbeddedPostgres;
import io.sluice.gateway.support.DataDir;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

@Command(
        name = "copy-database",
        description = "Copies the embedded database to the empty one that postgres.url names. Stop the gateway first.",
        footerHeading = "%nExamples:%n",
        footer = {"  sluice copy-database", "  sluice copy-database --config /etc/sluice/sluice.yaml"})
final class CopyDatabaseCommand implements Callable<Integer> {
    @Spec
    private CommandSpec spec;

    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description = "The default is conf/sluice.yaml.")
    private @Nullable Path path;

    @Override
    public Integer call() throws InvalidConfig {
        Config config = Main.configFile(path).load();
        PostgresAddress target = config.postgres().address();
        if (target == null) {
            throw new WrongUsage("set postgres.url in the file first, to the database to copy to");
        }
        if (!Files.isDirectory(config.dataDir().resolve("postgres"))) {
            throw new WrongUsage(
                    "there is no embedded database in " + config.dataDir().toAbsolutePath());
        }
        try (EmbeddedPostgres embedded = EmbeddedPostgres.start(new DataDir(config.dataDir()))) {
            Screen.of(spec)
                    .line("Copied " + DatabaseCopy.run(embedded.address(), target) + " rows to " + target
                            + ". Start the gateway.");
        }
        return ExitCode.OK;
    }
}
