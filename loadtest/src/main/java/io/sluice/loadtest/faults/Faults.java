package io.sluice.loadtest.faults;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Every fault, by name. */
public final class Faults implements AutoCloseable {
    interface Fault {
        void inflict(Trial trial) throws Exception;
    }

    private static final Map<String, Fault> ALL = new LinkedHashMap<>();

    static {
        ALL.put("gateway: kill -9", NodeFaults::killed);
        ALL.put("gateway: SIGTERM", NodeFaults::terminated);
        ALL.put("PostgreSQL: the embedded one killed", PostgresFaults::embeddedKilled);
        ALL.put("PostgreSQL: connections silently dropped", PostgresFaults::dropped);
        ALL.put("PostgreSQL: crashed", PostgresFaults::crashed);
        ALL.put("PostgreSQL: frozen", PostgresFaults::frozen);
        ALL.put("PostgreSQL: read-only", PostgresFaults::readOnly);
        ALL.put("Redis: restarted", RedisFaults::restarted);
        ALL.put("Redis: flushed", RedisFaults::flushed);
        ALL.put("Redis: frozen", RedisFaults::frozen);
        ALL.put("Redis: absent at start", RedisFaults::absentAtStart);
        ALL.put("two nodes: one killed", trial -> NodeFaults.oneOfTwo(trial, "KILL"));
        ALL.put("two nodes: one frozen", trial -> NodeFaults.oneOfTwo(trial, "STOP"));
        ALL.put("reloads twice a second", NodeFaults::reloads);
        ALL.put("overload: three times saturation", LoadFaults::overload);
        ALL.put("overload: idle and trickling connections", LoadFaults::idlers);
        ALL.put("overload: 25 MB bodies at once", LoadFaults::hugeBodies);
        ALL.put("overload: a flood on one bridge", LoadFaults::flood);
        ALL.put("destination down, backlog piling up", LoadFaults::backlog);
        ALL.put("noisy tenant: 10,000 items to 20 destinations", TenantFaults.of(TenantFaults::largeBatch));
        ALL.put(
                "noisy tenant: 300 events at once to 1,000 destinations",
                TenantFaults.of(TenantFaults::manyDestinations));
        ALL.put("noisy tenant: bodies that inflate to 19 MB", TenantFaults.of(TenantFaults::inflatingBodies));
        ALL.put("noisy tenant: 46 KB of headers and URL", TenantFaults.of(TenantFaults::longHeaders));
        ALL.put("noisy tenant: 2,700 bridges with JSONata", TenantFaults.of(TenantFaults::manyBridges));
        ALL.put("noisy tenant: 20 MB to 20 hanging destinations", TenantFaults.of(TenantFaults::largeEvent));
        ALL.put("noisy tenant: 100 hanging destinations", TenantFaults.of(TenantFaults::hangingDestinations));
        ALL.put("noisy tenant: a costly pattern", TenantFaults.of(TenantFaults::costlyPattern));
        ALL.put("noisy tenant: a costly schema", TenantFaults.of(TenantFaults::costlySchema));
        ALL.put("noisy tenant: costly transformations", TenantFaults.of(TenantFaults::costlyTransformations));
        ALL.put("noisy tenant: 3,000 destinations down", TenantFaults.of(TenantFaults::destinationsDown));
        ALL.put("noisy tenant: 64 searches at once", TenantFaults.of(TenantFaults::searches));
    }

    private final Stage stage = new Stage();
    private final boolean brief;

    public Faults(boolean brief) throws IOException {
        this.brief = brief;
    }

    public static List<String> names() {
        return List.copyOf(ALL.keySet());
    }

    public Report run(String name) throws Exception {
        Trial trial = new Trial(stage, brief);
        try {
            requireNonNull(ALL.get(name)).inflict(trial);
        } catch (IOException | RuntimeException e) {
            trial.expect("the run ends without " + e, false);
        }
        return trial.reconcile();
    }

    @Override
    public void close() {
        stage.close();
    }
}
