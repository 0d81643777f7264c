package io.sluice.gateway.config;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.plugin.Plugins;
import io.sluice.gateway.config.syntax.ConfigProblem;
import io.sluice.gateway.config.syntax.HeapGuard;
import io.sluice.gateway.config.syntax.InvalidConfig;
import io.sluice.gateway.config.syntax.Problems;
import io.sluice.gateway.config.syntax.Value;
import io.sluice.gateway.config.syntax.YamlReader;
import io.sluice.gateway.config.tree.ReadContext;
import io.sluice.gateway.config.tree.Setting;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A configuration file, and the files that it names. It blocks, so keep it off the event loops. */
public final class ConfigFile {
    private final Path path;
    private final Map<String, String> environment;
    private Set<Path> named = Set.of();
    private Plugins plugins = Plugins.NONE;
    private List<ConfigProblem> warnings = List.of();
    private Map<String, Object> fixed = Map.of();

    public ConfigFile(Path path, Map<String, String> environment) {
        this.path = path;
        this.environment = environment;
    }

    public Path path() {
        return path;
    }

    Map<String, String> environment() {
        return environment;
    }

    public synchronized Config load() throws InvalidConfig {
        try {
            return load(new HeapGuard());
        } catch (HeapGuard.Exhausted e) {
            throw e.in(path.toString());
        }
    }

    /**
     * Loading shows that a file fits the heap. A node needs more to serve it.
     *
     * @param running whether the node's own parts are in the heap already
     */
    public void requireRoomToServe(Config config, boolean running) throws InvalidConfig {
        try {
            new HeapGuard().requireRoomFor(ServingMemoryEstimate.of(config, running));
        } catch (HeapGuard.Exhausted e) {
            throw e.in(path.toString());
        }
    }

    private Config load(HeapGuard heap) throws InvalidConfig {
        Value.Placed document = document();
        ReadContext context = context().guardedBy(heap);
        List<ConfigProblem> problems = new Problems();
        Config config;
        try {
            config = Setting.root(document, context, problems)
                    .as(Config.ROOT)
                    .read(root -> root.section(section -> Config.read(section, plugins)));
        } finally {
            named = context.filesRead();
        }
        if (config == null || !problems.isEmpty()) {
            throw InvalidConfig.inLineOrder(path.toString(), problems);
        }
        plugins = config.plugins();
        warnings = context.warnings();
        fixed = context.fixedUntilRestart();
        return config;
    }

    /** @param problems gets those of the address and data_dir */
    public AdminAccess adminAccess(List<ConfigProblem> problems) throws InvalidConfig {
        return AdminAccess.read(document(), context(), problems);
    }

    /** Of the last load that succeeded. */
    public synchronized List<ConfigProblem> warnings() {
        return warnings;
    }

    /** The values of the last successful load that a reload may not change, by key. */
    synchronized Map<String, Object> fixedUntilRestart() {
        return fixed;
    }

    /** Differs whenever one of the files does. It follows links, so a swapped one shows too. */
    synchronized Map<Path, String> fingerprint() {
        return Stream.concat(Stream.of(path), named.stream())
                .distinct()
                .collect(Collectors.toMap(file -> file, ConfigFile::stamp));
    }

    private static String stamp(Path file) {
        try {
            // The change time moves even when a tool puts the old modification time back.
            return Files.readAttributes(file, "unix:ctime,lastModifiedTime,size,ino")
                    .toString();
        } catch (IOException e) {
            return "unreadable";
        }
    }

    private ReadContext context() {
        return new ReadContext(environment, requireNonNull(path.toAbsolutePath().getParent()));
    }

    private Value.Placed document() throws InvalidConfig {
        try (InputStream stream = Files.newInputStream(path)) {
            return YamlReader.read(path.toString(), stream.readNBytes(YamlReader.MAX_BYTES + 1));
        } catch (IOException e) {
            throw new InvalidConfig(path.toString(), 0, "cannot be read: " + ReadContext.describe(e));
        }
    }
}
