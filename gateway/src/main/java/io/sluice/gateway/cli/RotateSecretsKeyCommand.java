package io.sluice.gateway.cli;

import io.sluice.gateway.catalog.Catalog;
import io.sluice.gateway.catalog.keys.KeyRotation;
import io.sluice.gateway.cli.support.CommandOutput;
import io.sluice.gateway.cli.support.ConfigOption;
import io.sluice.gateway.cli.support.UsageError;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.SecretsKey;
import io.sluice.gateway.config.syntax.InvalidConfig;
import io.sluice.gateway.pipeline.auth.HandshakeKeyCopy;
import io.sluice.gateway.pipeline.node.NodeStatus;
import io.sluice.gateway.pipeline.spool.LastKnown;
import io.sluice.gateway.pipeline.spool.Spool;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.postgres.Databases;
import io.sluice.gateway.platform.postgres.Migrations;
import io.sluice.gateway.platform.postgres.PostgresAddress;
import io.sluice.gateway.platform.postgres.embedded.EmbeddedPostgres;
import io.sluice.gateway.platform.support.DataDir;
import io.sluice.gateway.platform.support.Failures;
import io.sluice.gateway.platform.support.StartupFailure;
import io.sluice.gateway.platform.support.Vault;
import io.vertx.core.Vertx;
import io.vertx.sqlclient.Tuple;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Mixin;

@Command(
        name = "rotate-secrets-key",
        description = {
            "Encrypts everything again under the first secrets_key, and says when the others can be removed.",
            "First give every node secrets_key: [old, new], and then [new, old]. The nodes may keep running."
        },
        footer = {"  sluice rotate-secrets-key", "  sluice rotate-secrets-key --config /etc/sluice/sluice.yaml"})
final class RotateSecretsKeyCommand implements Callable<Integer> {
    @Mixin
    private CommandOutput output = new CommandOutput();

    @Mixin
    private ConfigOption configOption = new ConfigOption();

    @Override
    public Integer call() throws InvalidConfig {
        Config config = configOption.file().load();
        Path generated = config.dataDir().resolve(SecretsKey.GENERATED_FILE).toAbsolutePath();
        SecretsKey keys = config.secretsKey();
        if (keys == null) {
            throw new UsageError(
                    "the file sets no secrets_key. To replace the generated one, set secrets_key: [NEW, \"${file:"
                            + generated + "}\"], with NEW from: openssl rand -hex 32");
        }
        Vault vault = new Vault(keys.texts());
        KeyRotation.Result result;
        List<String> obstacles;
        try {
            result = rotate(config, vault);
            obstacles = result.obstacles().isEmpty() ? rotateStoppedNode(config, vault) : result.obstacles();
        } catch (IOException e) {
            throw new StartupFailure(
                    "cannot use " + config.dataDir().toAbsolutePath() + ": " + e
                            + ". Keep the old key, and run this again as the gateway's user.",
                    e);
        }
        result.tallies().forEach(tally -> output.line(tally.describe()));
        if (!obstacles.isEmpty()) {
            obstacles.forEach(output::notice);
            output.notice((result.tallies().isEmpty() ? "Nothing was changed." : "The rotation is not finished.")
                    + " Keep the old key, and run this again.");
            return ExitCode.SOFTWARE;
        }
        if (keys.texts().size() == 1) {
            output.line("secrets_key has one key, and no other is needed. To replace it, list the new key before it.");
            return ExitCode.OK;
        }
        output.line(
                "Done: everything is under the first key. The old key can be removed: leave only the first in secrets_key, on every node.");
        if (Files.exists(generated)
                && !new DataDir(config.dataDir())
                        .secret(SecretsKey.GENERATED_FILE)
                        .equals(keys.texts().get(0))) {
            output.line("After that, the generated key in " + generated + " is no longer used.");
        }
        output.line("Backups from before now still need the old key.");
        return ExitCode.OK;
    }

    /** A running node does this for itself. Gives the reasons to keep the old key. */
    private static List<String> rotateStoppedNode(Config config, Vault vault) throws IOException {
        try (Spool spool = Spool.ofStoppedNode(config).orElse(null)) {
            if (spool == null) {
                return List.of();
            }
            LastKnown copies = new LastKnown(config, vault);
            copies.saveAgain(LastKnown.INSTALLATION);
            Catalog.saveCopyAgain(copies, vault);
            new HandshakeKeyCopy(copies, vault, new NodeStatus()).saveAgain();
            return spool.since() == null && !copies.anyStale()
                    ? List.of()
                    : List.of("The spool in " + config.dataDir().toAbsolutePath()
                            + " may still need the old key. Start its gateway with both keys.");
        }
    }

    private static KeyRotation.Result rotate(Config config, Vault vault) throws IOException {
        PostgresAddress external = config.postgres().address();
        if (external != null) {
            return rotate(external, vault);
        }
        Optional<PostgresAddress> running = EmbeddedPostgres.running(config.dataDir());
        if (running.isPresent()) {
            return rotate(running.get(), vault);
        }
        try (EmbeddedPostgres embedded = EmbeddedPostgres.startExisting(config.dataDir(), UsageError::new)) {
            return rotate(embedded.address(), vault);
        }
    }

    private static KeyRotation.Result rotate(PostgresAddress address, Vault vault) {
        Vertx vertx = Vertx.vertx();
        try {
            Database database = new Databases(vertx, address).forQueries("rotation", 1, Duration.ofSeconds(30));
            // In the wrong database there would be nothing to do, and the old key would seem safe to remove.
            if (database.query("SELECT WHERE to_regclass('installation') IS NOT NULL", Tuple.tuple())
                            .await()
                            .size()
                    == 0) {
                throw new StartupFailure(
                        "the database at " + address
                                + " has no tables of Sluice; check postgres.url and postgres.schema",
                        null);
            }
            Migrations.apply(address);
            return new KeyRotation(database, vault).run();
        } catch (StartupFailure e) {
            throw e;
        } catch (Exception e) {
            // A failed future throws checked exceptions too.
            throw new StartupFailure(
                    "the rotation stopped at " + address + ": " + Failures.describe(e)
                            + ". Nothing is lost. Keep the old key, and run this again.",
                    e);
        } finally {
            vertx.close().await();
        }
    }
}
