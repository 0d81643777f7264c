package io.sluice.gateway.cli;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.cli.client.ApiFailure;
import io.sluice.gateway.config.ConfigFile;
import io.sluice.gateway.config.tree.InvalidConfig;
import io.sluice.gateway.logging.Logging;
import io.sluice.gateway.logging.Terminal;
import io.sluice.gateway.support.Failures;
import io.sluice.gateway.support.StartupFailure;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The command line. Exit status: 0 done, 1 failed, 2 wrong usage or invalid configuration. */
@Command(
        name = "sluice",
        description = "A self-hosted webhook gateway.",
        mixinStandardHelpOptions = true,
        versionProvider = Main.Version.class,
        scope = ScopeType.INHERIT,
        footerHeading = "%nExamples:%n",
        footer = {"  sluice serve", "  sluice send shop", "  sluice events --follow", "  sluice replay --help"},
        subcommands = {
            InitCommand.class,
            ServeCommand.class,
            CheckCommand.class,
            SendCommand.class,
            SignCommand.class,
            EventsCommand.class,
            ReplayCommand.class,
            PreviewCommand.class,
            ListenCommand.class,
            CopyDatabaseCommand.class,
            CompletionCommand.class
        })
public final class Main {
    private final Map<String, String> environment;

    private Main(Map<String, String> environment) {
        this.environment = environment;
    }

    public static void main(String[] arguments) {
        Logging.silence();
        System.exit(commandLine(System.getenv()).execute(arguments));
    }

    /** Where commands look for a gateway's address and key. */
    Map<String, String> environment() {
        return environment;
    }

    static CommandLine commandLine(Map<String, String> environment) {
        return new CommandLine(new Main(environment))
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setExpandAtFiles(false)
                .setExecutionExceptionHandler((failure, command, parsed) -> {
                    if (failure instanceof InvalidConfig) {
                        Failures.describe(failure)
                                .lines()
                                .forEach(line -> command.getErr().println(Terminal.plain(line)));
                        return CommandLine.ExitCode.USAGE;
                    }
                    if (failure instanceof WrongUsage) {
                        command.getErr().println("sluice: " + Terminal.plain(Failures.describe(failure)));
                        return CommandLine.ExitCode.USAGE;
                    }
                    if (failure instanceof ApiFailure refused) {
                        command.getErr().println("sluice: " + Terminal.plain(Failures.describe(failure)));
                        return refused.invalidRequest() ? CommandLine.ExitCode.USAGE : CommandLine.ExitCode.SOFTWARE;
                    }
                    if (failure instanceof StartupFailure) {
                        command.getErr().println("sluice: " + failure.getMessage());
                        return CommandLine.ExitCode.SOFTWARE;
                    }
                    throw failure;
                });
    }

    /** conf/sluice.yaml in the working directory, or else in the installation's. */
    static ConfigFile configFile(@Nullable Path given) {
        Path local = Path.of("conf", "sluice.yaml");
        String home = System.getProperty("sluice.home");
        Path standard =
                Files.exists(local) || home == null ? local : Path.of(home).resolve(local);
        return new ConfigFile(given != null ? given : standard, System.getenv());
    }

    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "sluice " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(unpackaged)")
            };
        }
    }
}
