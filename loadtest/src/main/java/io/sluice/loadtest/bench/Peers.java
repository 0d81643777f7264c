package io.sluice.loadtest.bench;

import io.sluice.loadtest.rig.Loopback;
import io.sluice.loadtest.rig.Node;
import io.sluice.loadtest.rig.Payloads;
import io.sluice.loadtest.rig.Workspace;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;

/** What Sluice is compared with. Their rates count replies. */
final class Peers {
    private final Wrk wrk;
    private final Path hooks;
    private final int barePort = Loopback.freePort();

    Peers(Workspace workspace, Wrk wrk) throws IOException {
        this.wrk = wrk;
        hooks = Files.writeString(workspace.resolve("hooks.json"), """
                [{"id": "load", "execute-command": "/bin/true", "trigger-rule-mismatch-http-response-code": 401,
                  "trigger-rule": {"match": {"type": "payload-hmac-sha256", "secret": "%s",
                    "parameter": {"source": "header", "name": "X-Hub-Signature-256"}}}}]
                """.formatted(Payloads.SECRET));
        Process bare = start(
                barePort,
                Node.java(),
                "-Xmx512m",
                "-cp",
                System.getProperty("java.class.path"),
                BareServer.class.getName(),
                Integer.toString(barePort));
        workspace.own(bare::destroy);
    }

    double bare(int size, Duration length) throws IOException {
        return (double) wrk.run("http://127.0.0.1:" + barePort + "/", size, 1, length) / length.toSeconds();
    }

    /** It answers before it starts its command, and then works off that backlog. So each run has a new one. */
    double webhook(int size, Duration length) throws IOException {
        int port = Loopback.freePort();
        Process webhook =
                start(port, "webhook", "-hooks", hooks.toString(), "-ip", "127.0.0.1", "-port", Integer.toString(port));
        try {
            return (double) wrk.run("http://127.0.0.1:" + port + "/hooks/load", size, 1, length) / length.toSeconds();
        } finally {
            webhook.destroyForcibly().onExit().join();
        }
    }

    private static Process start(int port, String... command) throws IOException {
        Process process = new ProcessBuilder(command)
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.DISCARD)
                .start();
        if (!Loopback.await(
                Duration.ofSeconds(30), () -> Loopback.get(port, "/").isPresent())) {
            process.destroyForcibly();
            throw new IOException(command[0] + " did not start");
        }
        return process;
    }
}
