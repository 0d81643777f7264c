package io.sluice.gateway.platform.postgres.embedded;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.gateway.platform.postgres.PostgresAddress;
import io.sluice.gateway.platform.support.DataDir;
import io.sluice.gateway.platform.support.DiskSpace;
import io.sluice.gateway.platform.support.Failures;
import io.sluice.gateway.platform.support.StartupFailure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A real PostgreSQL under data_dir, with fsync on and a password, on loopback only. It outlives a killed gateway, and
 * the next start adopts it; if it dies itself, it is started again. It blocks, so keep it off the event loops.
 */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedPostgres.class);
    private static final int START_TRIES = 5;
    private final FileChannel lock;
    private final DataDir dataDir;
    private final Cluster cluster;
    private final ScheduledExecutorService supervisor =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "sluice-postgres"));
    private int port;
    private boolean closed;
    /** Whether the last attempt to start it again failed, and whether the disk was full then. Each is logged once. */
    private boolean restartFailed;

    private boolean failedOnFullDisk;

    private EmbeddedPostgres(DataDir dataDir, FileChannel lock) throws IOException {
        this.lock = lock;
        this.dataDir = dataDir;
        cluster = new Cluster(dataDir);
    }

    public static EmbeddedPostgres start(DataDir dataDir) {
        try {
            EmbeddedPostgres postgres = new EmbeddedPostgres(dataDir, lock(dataDir));
            postgres.cluster.createIfAbsent();
            postgres.adoptOrLaunch();
            postgres.supervise();
            return postgres;
        } catch (IOException e) {
            throw new StartupFailure(
                    "cannot start the embedded PostgreSQL in " + dataDir.path() + ": " + cause(dataDir, e), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StartupFailure("interrupted while starting the embedded PostgreSQL", e);
        }
    }

    /** For a command, which must not create one. It throws what {@code ifAbsent} makes of a message. */
    public static EmbeddedPostgres startExisting(Path dataDir, Function<String, RuntimeException> ifAbsent) {
        if (!Files.isDirectory(dataDir.resolve("postgres"))) {
            throw ifAbsent.apply("there is no embedded database in " + dataDir.toAbsolutePath()
                    + "; run this from the directory that the gateway runs in");
        }
        return start(new DataDir(dataDir));
    }

    /** The server that a gateway runs under this data_dir, if one does. */
    public static Optional<PostgresAddress> running(Path dataDir) throws IOException {
        return Cluster.running(dataDir);
    }

    public PostgresAddress address() {
        return cluster.address(port);
    }

    @Override
    public void close() {
        shutDown("fast");
    }

    /** Stops it with no last checkpoint, for data that is about to be deleted. */
    public void discard() {
        shutDown("immediate");
    }

    private synchronized void shutDown(String mode) {
        closed = true;
        supervisor.shutdown();
        try (lock) {
            if (cluster.postmaster().isPresent()) {
                cluster.stop(mode);
            }
        } catch (IOException e) {
            LOG.warn("Could not stop the embedded PostgreSQL: {}", e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The system releases the lock when its process dies, so none is ever stale. */
    private static FileChannel lock(DataDir dataDir) throws IOException {
        Path file = dataDir.resolve("sluice.lock");
        FileChannel channel = FileChannel.open(file, StandardOpenOption.CREATE, StandardOpenOption.WRITE);
        try {
            if (channel.tryLock() != null) {
                channel.truncate(0)
                        .write(US_ASCII.encode(ProcessHandle.current().pid() + "\n"));
                return channel;
            }
        } catch (OverlappingFileLockException heldByThisProcess) {
            LOG.debug("This process holds the lock itself", heldByThisProcess);
        }
        channel.close();
        throw new StartupFailure(
                "data_dir " + file.getParent() + " is already in use by another Sluice (process "
                        + Files.readString(file).strip()
                        + "). Stop that one, or give this one its own data_dir. Nodes that share a database need postgres.url.",
                null);
    }

    private void adoptOrLaunch() throws IOException, InterruptedException {
        Optional<Cluster.Postmaster> survivor = cluster.postmaster();
        if (survivor.isPresent() && survivor.get().ready()) {
            port = survivor.get().port();
            LOG.info("Reusing the embedded PostgreSQL that was still running from the last run");
            return;
        }
        if (survivor.isPresent()) {
            cluster.stop("immediate");
        }
        for (int tries = 1; ; tries++) {
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                port = free.getLocalPort();
            }
            try {
                cluster.launch(port);
                return;
            } catch (IOException e) {
                // The port may have been taken meanwhile, or a killed server's children may not have left yet.
                if (tries == START_TRIES) {
                    throw e;
                }
                Thread.sleep(500);
            }
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until close().
    private void supervise() {
        supervisor.scheduleWithFixedDelay(this::restartIfDead, 1, 1, TimeUnit.SECONDS);
    }

    private synchronized void restartIfDead() {
        try {
            if (!closed && cluster.postmaster().isEmpty()) {
                if (!restartFailed) {
                    LOG.error(
                            "The embedded PostgreSQL has stopped; starting it again. Its logs are in {}",
                            cluster.logs());
                }
                cluster.launch(port);
                restartFailed = false;
            }
        } catch (IOException e) {
            boolean full = fullDisk(dataDir).isPresent();
            if (!restartFailed || full != failedOnFullDisk) {
                LOG.error("Could not start the embedded PostgreSQL, and will keep trying: {}", cause(dataDir, e));
            }
            restartFailed = true;
            failedOnFullDisk = full;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** On a full disk PostgreSQL cannot write its own account of what went wrong. */
    private static String cause(DataDir dataDir, IOException failure) {
        return fullDisk(dataDir)
                .map(space -> "the disk is full, with " + space.describe() + "; add space, or delete other files on it")
                .orElseGet(() -> Failures.describe(failure));
    }

    private static Optional<DiskSpace> fullDisk(DataDir dataDir) {
        try {
            return Optional.of(DiskSpace.under(dataDir.path().resolve("postgres")))
                    .filter(space -> !space.hasRoomToResume());
        } catch (IOException unknown) {
            return Optional.empty();
        }
    }
}
