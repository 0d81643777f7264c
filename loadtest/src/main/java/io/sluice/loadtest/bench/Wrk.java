package io.sluice.loadtest.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.loadtest.rig.Payloads;
import io.sluice.loadtest.rig.Senders;
import io.sluice.loadtest.rig.Workspace;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Saturates a port with signed requests. */
final class Wrk {
    static final int USUAL_CONNECTIONS = 64;

    /** More keys than any server here can take in a second. */
    private static final int KEYS_EACH_SECOND = 200_000;

    private final Workspace workspace;
    private final Path script;
    private final int connections;

    Wrk(Workspace workspace, int connections) throws IOException {
        this.connections = connections;
        this.workspace = workspace;
        script = workspace.resolve("signed-" + connections + ".lua");
        try (InputStream source = Wrk.class.getResourceAsStream("signed.lua")) {
            Files.copy(source, script);
        }
    }

    /** Gives the number of successful replies. Any other fails the run. */
    long run(String url, int size, int bridges, Duration length) throws IOException {
        int keys = (int) length.toSeconds() * KEYS_EACH_SECOND;
        int firstKey = Senders.reserveKeys(keys);
        Process wrk = new ProcessBuilder(
                        "wrk",
                        "-t1",
                        "-c" + connections,
                        "-d" + length.toSeconds(),
                        "--timeout",
                        "10s",
                        "-s",
                        script.toString(),
                        url,
                        "--",
                        payloads(size).toString(),
                        Integer.toString(firstKey),
                        Integer.toString(bridges))
                .redirectErrorStream(true)
                .start();
        String output = new String(wrk.getInputStream().readAllBytes(), UTF_8);
        Matcher result = Pattern.compile("RESULT (\\d+) 0\n").matcher(output);
        if (!result.find()) {
            throw new IOException("not every request to " + url + " succeeded:\n" + output);
        }
        long replies = Long.parseLong(result.group(1));
        if (replies + connections >= keys) {
            throw new IOException(url + " took more than the keys of one run, so the next would send duplicates");
        }
        return replies;
    }

    private Path payloads(int size) throws IOException {
        Path file = workspace.resolve("payloads-" + size);
        return Files.exists(file)
                ? file
                : Files.write(
                        file,
                        Payloads.make(1009, size).stream()
                                .map(payload -> payload.signature() + " " + new String(payload.body(), UTF_8))
                                .toList());
    }
}
