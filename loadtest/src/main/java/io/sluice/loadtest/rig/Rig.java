package io.sluice.loadtest.rig;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Comparator;
import java.util.stream.Stream;
import redis.embedded.RedisServer;

/** A gateway started by ./sluice on its embedded PostgreSQL, with a Redis and a destination beside it. */
public final class Rig implements AutoCloseable {
    private final Path directory = Files.createTempDirectory("sluice-load-");
    private final int port = Loopback.freePort();
    private final CountingSink sink = new CountingSink();
    private final RedisServer redis;
    private final Process gateway;

    public Rig() throws IOException {
        int redisPort = Loopback.freePort();
        redis = RedisServer.newRedisServer()
                .port(redisPort)
                .bind("127.0.0.1")
                .setting("save \"\"")
                .build();
        redis.start();
        Path config = Files.writeString(
                directory.resolve("sluice.yaml"), """
                server: {port: %d}
                admin: {port: 0}
                redis: {url: "redis://127.0.0.1:%d"}
                bridges:
                  - name: load
                    source: {provider: github, secret: %s, rate_limit: {per_second: 1000000}}
                    destinations: {name: sink, url: "%s"}
                """.formatted(port, redisPort, Payloads.SECRET, sink.url()));
        ProcessBuilder builder = new ProcessBuilder(
                Path.of(System.getProperty("sluice.home"), "sluice").toString(),
                "serve",
                "--config",
                config.toString());
        builder.environment().put("JAVA_OPTS", "-Xmx512m");
        gateway = builder.directory(directory.toFile())
                .redirectErrorStream(true)
                .redirectOutput(directory.resolve("log").toFile())
                .start();
        Loopback.await(
                Duration.ofMinutes(5),
                () -> !gateway.isAlive() || Loopback.get(port, "/readyz").isPresent());
        if (!gateway.isAlive()) {
            redis.stop();
            throw new IOException("the gateway did not start:\n" + Files.readString(directory.resolve("log")));
        }
    }

    public String url() {
        return "http://127.0.0.1:" + port;
    }

    public CountingSink sink() {
        return sink;
    }

    @Override
    public void close() throws IOException {
        gateway.destroy();
        gateway.onExit().join();
        redis.stop();
        sink.close();
        try (Stream<Path> files = Files.walk(directory)) {
            files.sorted(Comparator.reverseOrder())
                    .forEach(file -> file.toFile().delete());
        }
    }
}
