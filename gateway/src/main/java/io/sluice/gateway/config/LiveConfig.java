package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.ConfigProblem;
import io.sluice.gateway.config.tree.InvalidConfig;
import io.sluice.gateway.config.tree.Ledger;
import io.sluice.gateway.support.Daemons;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The configuration in force. Verticles share it; each reads it once for a request, and so sees one snapshot. */
public final class LiveConfig implements Supplier<Config>, AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(LiveConfig.class);
    /** A file is read once two looks in a row find it the same, so that half a save is not taken for the whole. */
    private static final long LOOK_EVERY_MILLIS = 350;

    /** @param error why the last reload was refused; null when it was not */
    public record Status(Instant loadedAt, @Nullable InvalidConfig error) {}

    /** Puts a file in force, with whatever it adds to it, by way of {@link #publish}. It blocks. */
    public interface Adopter {
        void adopt(Config fromFile) throws InvalidConfig;
    }

    private final ConfigFile file;
    private final List<Consumer<Config>> listeners = new CopyOnWriteArrayList<>();
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("sluice-config"));

    private Adopter adopter = this::publish;
    private volatile Config config;
    private volatile Status status = new Status(Instant.now(), null);
    private Map<Path, String> loaded = Map.of();
    private Map<Path, String> lastSeen = Map.of();

    public LiveConfig(ConfigFile file) throws InvalidConfig {
        this.file = file;
        config = load();
        file.requireRoomToServe(config, false);
    }

    @Override
    public Config get() {
        return config;
    }

    public Status status() {
        return status;
    }

    public Path path() {
        return file.path();
    }

    /** Gives the file as it was last loaded to the first, and every later one to the second. */
    public synchronized void handOver(Adopter first, Adopter later) throws InvalidConfig {
        first.adopt(config);
        adopter = later;
    }

    /** For the adopter alone, from one thread at a time. */
    public void publish(Config next) {
        config = next;
        listeners.forEach(listener -> listener.accept(next));
    }

    /** The listener is called after each swap, for a reload or for a change to what is stored, and must be quick. */
    public void onChange(Consumer<Config> listener) {
        listeners.add(listener);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until close().
    public void watch() {
        logWarnings();
        thread.scheduleWithFixedDelay(this::look, LOOK_EVERY_MILLIS, LOOK_EVERY_MILLIS, TimeUnit.MILLISECONDS);
    }

    /** All or nothing. It blocks, so keep it off the event loops. */
    public synchronized Status reload() {
        try {
            Config next = load();
            List<String> fixed = config.needingRestart(next);
            if (!fixed.isEmpty()) {
                throw new InvalidConfig(
                        path().toString(),
                        fixed.stream()
                                .map(key -> new ConfigProblem(
                                        0, key, "changing this needs a restart; restart Sluice, or put it back"))
                                .toList());
            }
            file.requireRoomToServe(next, true);
            adopter.adopt(next);
            status = new Status(Instant.now(), null);
            LOG.info("Reloaded {}: {} bridges", path(), next.bridges().all().size());
            logWarnings();
        } catch (InvalidConfig e) {
            status = new Status(status.loadedAt(), e);
            e.problems()
                    .forEach(problem -> LOG.error(
                            "Reload refused; the running configuration stays. {}",
                            problem.describe(path().toString())));
        }
        return status;
    }

    @Override
    public void close() {
        thread.shutdownNow();
    }

    private void logWarnings() {
        // Those about stored values are for a check without a database.
        file.warnings().stream()
                .filter(warning -> !warning.message().endsWith(Ledger.UNCHECKED))
                .forEach(warning -> LOG.warn("{}", warning.describe(path().toString())));
    }

    private synchronized Config load() throws InvalidConfig {
        // Taken first, so that a change made while we read is seen by the next look.
        Map<Path, String> before = file.fingerprint();
        try {
            return file.load();
        } finally {
            loaded = new HashMap<>(file.fingerprint());
            loaded.replaceAll(before::getOrDefault);
        }
    }

    private synchronized void look() {
        try {
            Map<Path, String> seen = file.fingerprint();
            if (seen.equals(lastSeen) && !seen.equals(loaded)) {
                reload();
            }
            lastSeen = seen;
        } catch (RuntimeException e) {
            LOG.error("Could not reload {}", path(), e);
        }
    }
}
