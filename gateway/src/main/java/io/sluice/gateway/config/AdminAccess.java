package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.ConfigProblem;
import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Surroundings;
import io.sluice.gateway.config.tree.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What a command needs from a configuration file to reach the gateway that runs it. The rest of the file is not read,
 * since its variables are often set for the gateway alone.
 *
 * @param key null when it is the one kept in data_dir, or cannot be read here
 * @param keyProblem why admin.api_key cannot be read here
 */
public record AdminAccess(
        String host,
        int port,
        Path dataDir,
        @Nullable String key,
        @Nullable String keyProblem) {
    public static final AdminAccess DEFAULTS = new AdminAccess("127.0.0.1", 8081, Path.of("data"), null, null);

    /** @param problems gets those with the address and data_dir, which then have their defaults */
    static AdminAccess read(Value.Placed document, Surroundings surroundings, List<ConfigProblem> problems) {
        List<ConfigProblem> keyProblems = new ArrayList<>();
        List<String> keys = at(Setting.root(document, surroundings, keyProblems), Readers::secrets, "admin", "api_key")
                .orElse(List.of());
        Setting root = Setting.root(document, surroundings, problems);
        return new AdminAccess(
                at(root, Setting::text, "admin", "host").orElse(DEFAULTS.host),
                at(root, Readers.integer(0, 65_535), "admin", "port").orElse(DEFAULTS.port),
                at(root, setting -> Path.of(setting.text()), "data_dir").orElse(DEFAULTS.dataDir),
                keys.isEmpty() ? null : keys.get(0),
                keys.isEmpty() && !keyProblems.isEmpty() ? keyProblems.get(0).message() : null);
    }

    private static <T> Optional<T> at(Setting root, Function<Setting, @Nullable T> reader, String... keys) {
        Optional<Setting> found = Optional.of(root);
        for (String key : keys) {
            found = found.map(parent -> parent.read(Setting::entries))
                    .map(entries -> entries.get(key))
                    .filter(setting -> !(setting.value() instanceof Value.Empty));
        }
        return found.map(setting -> setting.read(reader));
    }

    @Override
    public String toString() {
        return "AdminAccess";
    }
}
