package io.sluice.gateway.cli;

import io.sluice.gateway.cli.support.CommandOutput;
import io.sluice.gateway.cli.support.ConfigOption;
import io.sluice.gateway.cli.support.UsageError;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.syntax.InvalidConfig;
import io.sluice.gateway.platform.postgres.DatabaseCopy;
import io.sluice.gateway.platform.postgres.PostgresAddress;
import io.sluice.gateway.platform.postgres.embedded.EmbeddedPostgres;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
        name = "copy-database",
        description = "Copies the embedded database to the empty one that postgres.url names. Stop the gateway first.",
        footer = {"  sluice copy-database", "  sluice copy-database --config /etc/sluice/sluice.yaml"})
final class CopyDatabaseCommand implements Callable<Integer> {
    @Mixin
    private CommandOutput output = new CommandOutput();

    @Mixin
    private ConfigOption configOption = new ConfigOption();

    @Override
    public Integer call() throws InvalidConfig {
        Config config = configOption.file().load();
        PostgresAddress target = config.postgres().address();
        if (target == null) {
            throw new UsageError("set postgres.url in the file first, to the database to copy to");
        }
        try (EmbeddedPostgres embedded = EmbeddedPostgres.startExisting(config.dataDir(), UsageError::new)) {
            output.line("Copied " + DatabaseCopy.run(embedded.address(), target) + " rows to " + target
                    + ". Start the gateway.");
        }
        return ExitCode.OK;
    }
}
