package io.sluice.loadtest.rig;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import org.apache.commons.io.file.PathUtils;

/** A temporary directory, and everything that was started in it. It is cleared away on Ctrl-C too. */
public final class Workspace implements AutoCloseable {
    private final Path directory;
    private final Deque<AutoCloseable> owned = new ArrayDeque<>();

    public Workspace() {
        try {
            directory = Files.createTempDirectory("sluice-load-");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        own(() -> PathUtils.deleteDirectory(directory));
        Runtime.getRuntime().addShutdownHook(new Thread(this::close));
    }

    public Path resolve(String name) {
        return directory.resolve(name);
    }

    public synchronized <T extends AutoCloseable> T own(T thing) {
        owned.push(thing);
        return thing;
    }

    @Override
    public synchronized void close() {
        while (!owned.isEmpty()) {
            try {
                owned.pop().close();
            } catch (Exception e) {
                System.err.println("Could not clear away: " + e);
            }
        }
    }
}
