package io.sluice.gateway.release;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestDatabase;
import io.sluice.gateway.harness.TestGateway;
import io.sluice.gateway.platform.postgres.Migrations;
import io.sluice.gateway.platform.postgres.PostgresAddress;
import io.sluice.router.Json;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.Statement;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What a release stored opens, whole, in this build. {@link RecordRelease} wrote it. */
class UpgradeTest {
    @ParameterizedTest
    @MethodSource("io.sluice.gateway.release.Releases#all")
    void itsDataOpensAndItsPendingDeliveriesAreMade(Path release) throws Exception {
        TestDatabase database = Dumps.restore(Dumps.read(release.resolve(Releases.DATA)));
        // As if that release had stopped a moment ago.
        database.sql(
                "UPDATE pending SET queued_at = now(), due_at = now(); UPDATE idempotency_keys SET expires_at = now() + interval '1 day'");
        if (!database.sql("SELECT 1 FROM pg_attribute WHERE attname = 'held_until'")
                .isEmpty()) {
            database.sql("UPDATE pending SET held_until = now() + interval '1 hour' WHERE held_until IS NOT NULL");
        }
        JsonNode recorded =
                Json.MAPPER.readTree(release.resolve(Releases.REPLIES).toFile());

        try (Sink app = new Sink();
                TestGateway gateway = new TestGateway(database, Files.readString(release.resolve(Releases.CONFIG)))) {
            Client acme = gateway.as(recorded.path("key").asText());
            recorded.path("replies").forEachEntry((path, reply) -> assertStillHolds(path, reply, acme.get(path)));

            assertThat(acme.api("PUT", "/globals/APP", "{\"value\": \"" + app.url("/app") + "\"}")
                            .status())
                    .isEqualTo(200);
            assertThat(acme.api("POST", "/bridges/shop/activate", "").status()).isEqualTo(200);

            List<Sink.Received> delivered = app.await("/app", RecordRelease.PENDING.size());
            assertThat(delivered.stream().map(Sink.Received::text)).containsExactlyElementsOf(RecordRelease.PENDING);
            assertThat(delivered.get(0).header("X-Token")).isEqualTo(RecordRelease.TOKEN);
            assertThat(RecordRelease.send(gateway, RecordRelease.PENDING.get(0)).field("status"))
                    .isEqualTo("duplicate");
        }
    }

    @Test
    void aMigrationThatWaitsForABackupLetsARunningNodeWrite() throws Exception {
        TestDatabase database = Dumps.restore(Dumps.read(Releases.all().get(0).resolve(Releases.DATA)));
        CompletableFuture<?> migrated;
        try (Connection backup = database.connect();
                Statement statement = backup.createStatement()) {
            backup.setAutoCommit(false);
            statement.execute("LOCK events IN ACCESS SHARE MODE");
            migrated = CompletableFuture.runAsync(
                    () -> Migrations.apply(PostgresAddress.parse(database.url(), Path::of)),
                    task -> new Thread(task).start());
            Eventually.check(() -> assertThat(database.sql(
                            "SELECT pid FROM pg_locks WHERE relation = 'events'::regclass AND NOT granted"))
                    .isNotEmpty());

            // This queues behind the migration, and fails unless that gives way.
            database.sql("SET lock_timeout = '30s'; UPDATE events SET size = size");

            assertThat(migrated).isNotDone();
        }
        assertThat(migrated).succeedsWithin(Duration.ofMinutes(1));
    }

    /** Fields may have been added since. */
    private static void assertStillHolds(String place, JsonNode then, JsonNode now) {
        if (then.isObject()) {
            then.forEachEntry((name, value) -> assertStillHolds(place + "." + name, value, now.path(name)));
        } else if (then.isArray()) {
            assertThat(now.size()).as(place).isEqualTo(then.size());
            IntStream.range(0, then.size())
                    .forEach(i -> assertStillHolds(place + "[" + i + "]", then.get(i), now.get(i)));
        } else {
            assertThat(now.toString()).as(place).isEqualTo(then.toString());
        }
    }
}
