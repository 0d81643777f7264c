package io.sluice.loadtest.faults;

import io.sluice.loadtest.rig.Cluster;
import io.sluice.loadtest.rig.Loopback;
import io.sluice.loadtest.rig.Node;
import io.sluice.loadtest.rig.Processes;
import io.sluice.loadtest.rig.Senders;
import java.io.IOException;
import java.time.Duration;
import java.util.List;

/** Senders must hear 503 soon, /readyz must say so, and service must resume by itself. */
final class PostgresFaults {
    private static final Duration TO_REFUSE = Duration.ofSeconds(5);
    private static final Duration TO_RESUME = Duration.ofSeconds(10);

    private PostgresFaults() {}

    static void embeddedKilled(Trial trial) throws IOException {
        Node node = trial.stage().embeddedNode();
        crash(trial, node, node.embedded());
    }

    static void crashed(Trial trial) throws IOException {
        crash(trial, trial.stage().node(), trial.stage().postgres());
    }

    static void frozen(Trial trial) throws IOException {
        Node node = trial.stage().node();
        List<ProcessHandle> processes = trial.stage().postgres().processes();
        outage(
                trial,
                node,
                () -> Processes.signal("STOP", processes.stream()),
                () -> Processes.signal("CONT", processes.stream()));
    }

    static void dropped(Trial trial) throws IOException {
        Stage stage = trial.stage();
        stage.stopNode();
        try (Node node = stage.start("distant", stage.yaml("", stage.network().port()))) {
            outage(trial, node, stage.network()::drop, stage.network()::mend).close();
        }
        stage.node();
    }

    static void readOnly(Trial trial) throws IOException {
        Cluster postgres = trial.stage().postgres();
        String reload = "SELECT pg_reload_conf()";
        outage(
                trial,
                trial.stage().node(),
                () -> postgres.sql("ALTER SYSTEM SET default_transaction_read_only = on", reload),
                () -> postgres.sql("ALTER SYSTEM RESET default_transaction_read_only", reload));
    }

    /** The time to recover includes the database's own restart and crash recovery. */
    private static void crash(Trial trial, Node node, Cluster postgres) {
        Senders load = trial.load(node);
        Processes.signal("KILL", postgres.processes().stream());
        trial.expect("/readyz says so", Loopback.await(Trial.PATIENCE, () -> !node.ready()));
        finish(trial, node, load);
    }

    private static Senders outage(Trial trial, Node node, Runnable begin, Runnable end) {
        Senders load = trial.load(node);
        begin.run();
        try {
            trial.expect("/readyz says so", Loopback.await(Trial.PATIENCE, () -> !node.ready()));
            Loopback.await(Trial.PATIENCE, () -> load.statuses().containsKey(503));
            // The full form outlasts the node's lease.
            Loopback.pause(Duration.ofSeconds(trial.size(9, 0)));
        } finally {
            end.run();
        }
        finish(trial, node, load);
        return load;
    }

    private static void finish(Trial trial, Node node, Senders load) {
        trial.awaitService(load, TO_RESUME);
        trial.expect("/readyz recovers", Loopback.await(Trial.PATIENCE, node::ready));
        trial.expectOnly(load, 200, 503);
        trial.within("a reply", load.slowestReply(), TO_REFUSE);
        trial.note("slowest reply %.1f s", load.slowestReply().toMillis() / 1000.0);
    }
}
