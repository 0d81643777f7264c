package io.sluice.gateway.release;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;

/** What each release left under src/test/releases. Those files are never edited. */
final class Releases {
    static final Path DIRECTORY = Path.of("src", "test", "releases");
    static final String INTERFACE = "interface.txt";
    static final String DATA = "data.txt";
    static final String REPLIES = "replies.json";
    static final String CONFIG = "sluice.yaml";

    private Releases() {}

    static List<Path> all() throws IOException {
        try (Stream<Path> releases = Files.list(DIRECTORY)) {
            return releases.sorted().toList();
        }
    }
}
