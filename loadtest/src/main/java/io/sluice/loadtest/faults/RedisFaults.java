package io.sluice.loadtest.faults;

import io.sluice.loadtest.rig.Loopback;
import io.sluice.loadtest.rig.Node;
import io.sluice.loadtest.rig.Processes;
import io.sluice.loadtest.rig.RedisProcess;
import io.sluice.loadtest.rig.Senders;
import java.io.IOException;
import java.time.Duration;

/** Ingest must go on, and duplicates must still be caught. */
final class RedisFaults {
    private interface Step {
        void run() throws IOException;
    }

    private RedisFaults() {}

    static void restarted(Trial trial) throws IOException, InterruptedException {
        RedisProcess redis = trial.stage().redis();
        outage(trial, redis::close, redis::start);
    }

    static void flushed(Trial trial) throws IOException, InterruptedException {
        RedisProcess redis = trial.stage().redis();
        outage(trial, () -> redis.command("FLUSHALL\r\nSCRIPT FLUSH"), () -> {});
    }

    static void frozen(Trial trial) throws IOException, InterruptedException {
        ProcessHandle redis = trial.stage().redis().process();
        outage(trial, () -> Processes.signal("STOP", redis), () -> Processes.signal("CONT", redis));
    }

    static void absentAtStart(Trial trial) throws IOException, InterruptedException {
        Stage stage = trial.stage();
        stage.stopNode();
        stage.redis().close();
        outage(trial, () -> {}, stage.redis()::start);
    }

    private static void outage(Trial trial, Step begin, Step end) throws IOException, InterruptedException {
        Node node = trial.stage().node();
        Senders load = trial.load(node);
        Probe probe = new Probe();
        probe.send(node, "load");
        begin.run();
        try {
            Loopback.pause(Duration.ofSeconds(trial.size(4, 1)));
            trial.expect(
                    "a duplicate is caught meanwhile", probe.send(node, "load").contains("duplicate"));
        } finally {
            end.run();
        }
        trial.recover("Redis is used again", Duration.ofSeconds(10), () -> node.metric("sluice_redis_up") == 1);
        trial.expect(
                "a duplicate is caught afterwards", probe.send(node, "load").contains("duplicate"));
        trial.expectOnly(load, 200);
        trial.expectNoDuplicates();
        trial.note("slowest reply %.1f s", load.slowestReply().toMillis() / 1000.0);
    }
}
