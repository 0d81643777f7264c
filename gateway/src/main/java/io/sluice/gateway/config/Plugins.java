package io.sluice.gateway.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.sluice.router.Json;
import io.sluice.router.schema.JsonSchema;
import io.sluice.verifiers.connector.Connector;
import io.sluice.verifiers.presets.Presets;
import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.ServiceConfigurationError;
import java.util.ServiceLoader;
import java.util.Set;
import java.util.TreeMap;

/** The connectors in a directory of jars. The jars share a class loader, so one may be a library for another. */
public final class Plugins {
    static final Plugins NONE = new Plugins(Map.of(), Map.of());

    private final Map<Path, String> jars;
    private final Map<String, Connector> connectors;

    private Plugins(Map<Path, String> jars, Map<String, Connector> connectors) {
        this.jars = jars;
        this.connectors = connectors;
    }

    /** By name. */
    public Map<String, Connector> connectors() {
        return connectors;
    }

    /**
     * These same plug-ins if the jars have not changed, so that a reload does not make connectors anew.
     *
     * @throws IllegalArgumentException saying which plug-in cannot be used
     */
    Plugins refresh(Path directory) {
        try {
            Map<Path, String> found = list(directory);
            return found.equals(jars) ? this : new Plugins(found, load(found.keySet()));
        } catch (IOException | ServiceConfigurationError | LinkageError e) {
            throw new IllegalArgumentException(
                    "cannot load the plug-ins in " + directory + ": " + e
                            + (e.getCause() == null ? "" : ": " + e.getCause()),
                    e);
        }
    }

    private static Map<Path, String> list(Path directory) throws IOException {
        Map<Path, String> jars = new TreeMap<>();
        if (Files.isDirectory(directory)) {
            try (var files = Files.newDirectoryStream(directory, "*.jar")) {
                for (Path jar : files) {
                    jars.put(jar, Files.getLastModifiedTime(jar) + " " + Files.size(jar));
                }
            }
        }
        return jars;
    }

    private static Map<String, Connector> load(Set<Path> jars) throws IOException {
        List<URL> urls = new ArrayList<>();
        for (Path jar : jars) {
            try {
                // A class loader passes over a damaged jar in silence.
                new java.util.jar.JarFile(jar.toFile()).close();
            } catch (IOException e) {
                throw new IOException(jar.getFileName() + " is not a jar", e);
            }
            urls.add(jar.toUri().toURL());
        }
        Map<String, Connector> connectors = new TreeMap<>();
        for (Connector connector : ServiceLoader.load(
                Connector.class, new URLClassLoader(urls.toArray(URL[]::new), Connector.class.getClassLoader()))) {
            String name = nameOf(connector);
            if (Presets.named(name).isPresent() || connectors.putIfAbsent(name, connector) != null) {
                throw new IllegalArgumentException(
                        connector.getClass().getName() + " is named \"" + name + "\", as another provider is");
            }
        }
        return Collections.unmodifiableMap(connectors);
    }

    private static String nameOf(Connector connector) {
        try {
            JsonSchema.compile(Json.MAPPER.readTree(connector.settingsSchema()));
            requireNonNull(connector.credentials());
            if (!connector.name().matches("[a-z0-9_-]{1,64}")) {
                throw new IllegalArgumentException("its name must be 1 to 64 of a-z, 0-9, - and _");
            }
            return connector.name();
        } catch (JsonProcessingException | RuntimeException e) {
            throw new IllegalArgumentException(
                    "the connector " + connector.getClass().getName() + " cannot be used: " + e, e);
        }
    }
}
