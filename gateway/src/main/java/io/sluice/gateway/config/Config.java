package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.outbound.OutboundGuard;
import io.sluice.gateway.support.Failures;
import io.sluice.verifiers.AddressRanges;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One whole configuration, compiled. Immutable: a reload swaps it for another.
 *
 * @param redis null when this node keeps its limits alone
 * @param secretsKey null when it is the one kept in data_dir
 */
public record Config(
        ServerSettings server,
        AdminSettings admin,
        Path dataDir,
        PostgresSettings postgres,
        @Nullable RedisSettings redis,
        @Nullable SecretsKey secretsKey,
        Duration retention,
        InteractionSettings interactions,
        AnonymousSettings anonymous,
        Duration shutdownTimeout,
        LogSettings log,
        OutboundGuard outbound,
        Plugins plugins,
        Transformations transformations,
        Alerting alerting,
        Bridges bridges) {

    /** @param loaded those of the last configuration, which are kept if their jars have not changed */
    static Config read(Section root, Plugins loaded) {
        Plugins plugins = plugins(root, loaded);
        root.refuseBlank("secrets_key");
        Transformations transformations = Transformations.readAll(root);
        Bridges bridges = BridgeReader.readAll(root, plugins, transformations);
        Config config = new Config(
                root.section("server", ServerSettings::read),
                root.section("admin", AdminSettings::read),
                root.get("data_dir", setting -> Path.of(setting.text()), Path.of("data")),
                root.section("postgres", PostgresSettings::read),
                root.optional("redis", setting -> setting.section(RedisSettings::read)),
                root.optional("secrets_key", SecretsKey::read),
                root.get(
                        "retention",
                        Readers.duration(Duration.ofSeconds(1), Duration.ofDays(36_500)),
                        Duration.ofDays(30)),
                root.section("interactions", InteractionSettings::read),
                root.section("anonymous_endpoints", AnonymousSettings::read),
                root.get(
                        "shutdown_timeout",
                        Readers.duration(Duration.ofSeconds(1), Duration.ofHours(1)),
                        Duration.ofSeconds(25)),
                root.section("log", LogSettings::read),
                root.section(
                        "outbound",
                        outbound ->
                                new OutboundGuard(outbound.get("allow", Readers::addressRanges, AddressRanges.NONE))),
                plugins,
                transformations,
                Alerting.read(root, transformations, bridges),
                bridges);
        if (config.server.port() == config.admin.port()
                && config.server.port() != 0
                && config.server.host().equals(config.admin.host())) {
            root.report(
                    "admin",
                    "admin.port and server.port are both " + config.admin.port() + "; each listener needs its own");
        }
        return config;
    }

    private static Plugins plugins(Section root, Plugins loaded) {
        Path directory = root.get(
                "plugins_dir",
                setting -> setting.surroundings().locate(setting.text()),
                root.surroundings().locate("plugins"));
        if (root.has("plugins_dir") && !Files.isDirectory(directory)) {
            root.report("plugins_dir", directory + " is not a directory");
        }
        try {
            return loaded.refresh(directory);
        } catch (IllegalArgumentException e) {
            root.report("plugins_dir", Failures.describe(e));
            return Plugins.NONE;
        }
    }

    /** For trying a bridge that is not in force. */
    public Config withOnly(Bridge bridge) {
        return with(new Bridges(List.of(bridge), Map.of(), List.of()));
    }

    public Config with(Bridges others) {
        return new Config(
                server,
                admin,
                dataDir,
                postgres,
                redis,
                secretsKey,
                retention,
                interactions,
                anonymous,
                shutdownTimeout,
                log,
                outbound,
                plugins,
                transformations,
                alerting,
                others);
    }

    /** The keys that differ in {@code next} and are read only at start. */
    List<String> needingRestart(Config next) {
        Map<String, Function<Config, @Nullable Object>> fixed = new LinkedHashMap<>();
        fixed.put("server.host", config -> config.server.host());
        fixed.put("server.port", config -> config.server.port());
        fixed.put("server.tls", config -> config.server.tls() != null);
        fixed.put("admin.host", config -> config.admin.host());
        fixed.put("admin.port", config -> config.admin.port());
        fixed.put("admin.api_key", config -> config.admin.apiKey() != null);
        fixed.put("data_dir", config -> config.dataDir.toAbsolutePath().normalize());
        fixed.put("postgres.url", config -> config.postgres.address());
        fixed.put("redis.url", Config::redis);
        fixed.put("secrets_key", Config::secretsKey);
        return fixed.entrySet().stream()
                .filter(key -> !Objects.equals(
                        key.getValue().apply(this), key.getValue().apply(next)))
                .map(Map.Entry::getKey)
                .toList();
    }
}
