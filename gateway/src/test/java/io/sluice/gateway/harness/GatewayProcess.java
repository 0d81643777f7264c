package io.sluice.gateway.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.cli.Main;
import io.sluice.gateway.store.embedded.EmbeddedPostgres;
import io.sluice.gateway.support.DataDir;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.TimeUnit;

/** A gateway in a process of its own, for tests of signals, crashes, exit statuses and output. */
public final class GatewayProcess extends Client implements AutoCloseable {
    private final Path directory = Scratch.directory();
    private final TestDatabase database;
    private Process process;

    /** @param database null for the embedded one */
    public GatewayProcess(TestDatabase database, String yaml) {
        super(Scratch.freePort(), Scratch.freePort());
        this.database = database;
        save(yaml);
    }

    /** The sluice command, on the test's class path. */
    public static ProcessBuilder command(String... arguments) {
        List<String> command = new ArrayList<>(List.of(
                Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                "-Xmx512m",
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Main.class.getName()));
        command.addAll(List.of(arguments));
        return new ProcessBuilder(command).redirectErrorStream(true);
    }

    public Path directory() {
        return directory;
    }

    public ProcessHandle handle() {
        return process.toHandle();
    }

    public Path file() {
        return directory.resolve("sluice.yaml");
    }

    public void save(String yaml) {
        Scratch.write(file(), TestConfig.complete(yaml, publicPort(), adminPort(), directory, database));
    }

    /** Starts it, and does not wait. */
    public GatewayProcess launch(String... arguments) throws IOException {
        ProcessBuilder builder = command("serve", "--config", file().toString());
        builder.command().addAll(List.of(arguments));
        process = builder.directory(directory.toFile())
                .redirectOutput(directory.resolve("output").toFile())
                .start();
        return this;
    }

    public GatewayProcess awaitReady() throws IOException {
        Eventually.get(this::output, output -> output.contains("Sluice is ready") || !process.isAlive());
        assertThat(process.isAlive()).as(output()).isTrue();
        return this;
    }

    public int awaitExit() throws InterruptedException {
        assertThat(process.waitFor(60, TimeUnit.SECONDS)).as("it exits").isTrue();
        return process.exitValue();
    }

    /** Standard output and error of the latest launch. */
    public String output() throws IOException {
        return new String(Files.readAllBytes(directory.resolve("output")), UTF_8);
    }

    /** @param name such as KILL or HUP */
    public void signal(String name) throws IOException, InterruptedException {
        assertThat(new ProcessBuilder("sh", "-c", "kill -" + name + " " + process.pid())
                        .start()
                        .waitFor())
                .isZero();
    }

    @Override
    public void close() throws InterruptedException {
        if (process != null) {
            process.destroy();
            if (!process.waitFor(30, TimeUnit.SECONDS)) {
                process.destroyForcibly().waitFor();
            }
        }
        if (Files.exists(directory.resolve("data/postgres/postmaster.pid"))) {
            // A killed gateway leaves its database running.
            EmbeddedPostgres.start(new DataDir(directory.resolve("data"))).close();
        }
        Scratch.delete(directory);
    }
}
