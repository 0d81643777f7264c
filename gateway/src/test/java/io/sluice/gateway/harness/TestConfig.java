package io.sluice.gateway.harness;

import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.Map;
import org.yaml.snakeyaml.Yaml;

/** Completes a test's YAML with what every test needs: ports, a key, a data_dir and a database. */
final class TestConfig {
    private TestConfig() {}

    /** @param database null for the embedded one. The YAML's own values outrank all of these. */
    static String complete(String yaml, int publicPort, int adminPort, Path directory, TestDatabase database) {
        Map<String, Object> root = new Yaml().load(yaml);
        section(root, "server").putIfAbsent("port", publicPort);
        section(root, "admin").putIfAbsent("port", adminPort);
        section(root, "admin").putIfAbsent("api_key", Client.API_KEY);
        root.putIfAbsent("data_dir", directory.resolve("data").toString());
        root.putIfAbsent("secrets_key", Client.SECRETS_KEY);
        root.putIfAbsent("shutdown_timeout", "2s");
        if (database != null) {
            section(root, "postgres").putIfAbsent("url", database.url());
        }
        return new Yaml().dump(root);
    }

    @SuppressWarnings("unchecked")
    private static Map<String, Object> section(Map<String, Object> root, String name) {
        return (Map<String, Object>) root.computeIfAbsent(name, key -> new LinkedHashMap<>());
    }
}
