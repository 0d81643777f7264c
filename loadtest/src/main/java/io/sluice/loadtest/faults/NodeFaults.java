package io.sluice.loadtest.faults;

import io.sluice.loadtest.rig.Loopback;
import io.sluice.loadtest.rig.Node;
import io.sluice.loadtest.rig.Payloads;
import io.sluice.loadtest.rig.Processes;
import io.sluice.loadtest.rig.Senders;
import java.io.IOException;
import java.time.Duration;
import java.util.BitSet;

/** What may befall a gateway itself. */
final class NodeFaults {
    private NodeFaults() {}

    static void killed(Trial trial) throws IOException {
        restart(trial, trial.stage().embeddedNode(), "KILL", trial.size(5, 2));
    }

    static void terminated(Trial trial) throws IOException {
        trial.expectNoDuplicates();
        restart(trial, trial.stage().embeddedNode(), "TERM", trial.size(3, 1));
    }

    private static void restart(Trial trial, Node node, String signal, int times) throws IOException {
        Senders load = trial.load(node);
        for (int i = 0; i < times; i++) {
            node.stop(signal);
            trial.tookToRecover("a start", node.start(), Duration.ofSeconds(10));
            trial.awaitService(load, Duration.ofSeconds(10));
            Loopback.pause(Duration.ofMillis(trial.size(2000, 300)));
        }
        trial.note("%d times", times);
    }

    static void oneOfTwo(Trial trial, String signal) throws IOException, InterruptedException {
        Stage stage = trial.stage();
        Node survivor = stage.node();
        // With one attempt at a time it falls behind, and so has work in hand when it goes.
        try (Node victim = stage.start(
                "victim", stage.yaml("concurrency: 1", stage.postgres().port()))) {
            expectSharing(trial, survivor, victim);
            trial.load(survivor);
            Senders load = trial.send(
                    victim,
                    new Senders.Plan("load", Payloads.make(50, 1024), 64, 100_000, trial.size(20_000, 2000), false));
            Loopback.await(Trial.PATIENCE, () -> load.acknowledged().cardinality() >= trial.size(10_000, 1000));
            Processes.signal(signal, victim.process());
            BitSet before = load.acknowledged();
            trial.note("%,d were undelivered", stage.sink().missing(before));
            trial.recover(
                    "the other node takes its work",
                    Duration.ofSeconds(30),
                    () -> stage.sink().missing(before) == 0);
            if (signal.equals("STOP")) {
                Processes.signal("CONT", victim.process());
                trial.expect("the frozen node serves again", Loopback.await(Trial.PATIENCE, victim::ready));
            }
            load.close();
        }
    }

    private static void expectSharing(Trial trial, Node first, Node second) throws IOException, InterruptedException {
        Probe probe = new Probe();
        probe.send(first, "load");
        trial.expect("nodes share their windows", probe.send(second, "load").contains("duplicate"));
        for (int i = 0; i < 10; i++) {
            probe.send(first, "limited");
        }
        trial.expect("nodes share their limits", probe.send(second, "limited").startsWith("429"));
    }

    static void reloads(Trial trial) throws IOException, InterruptedException {
        Stage stage = trial.stage();
        Senders load = trial.load(stage.node());
        int times = trial.size(30, 6);
        for (int i = times - 1; i >= 0; i--) {
            stage.node()
                    .reload(stage.yaml(
                            i == 0 ? "" : "headers: {X-Reload: " + i + "}, concurrency: " + (16 + i),
                            stage.postgres().port()));
            Loopback.pause(Duration.ofMillis(450));
        }
        trial.note("%d reloads", times);
        trial.expectOnly(load, 200);
        trial.expectNoDuplicates();
    }
}
