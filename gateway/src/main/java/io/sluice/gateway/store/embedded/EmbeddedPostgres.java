package io.sluice.gateway.store.embedded;

import static java.nio.charset.StandardCharsets.US_ASCII;

import io.sluice.gateway.config.PostgresAddress;
import io.sluice.gateway.support.DataDir;
import io.sluice.gateway.support.StartupFailure;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.apache.commons.io.file.PathUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * A real PostgreSQL under data_dir, with fsync on and a password, on loopback only. It outlives a killed gateway, and
 * the next start adopts it; if it dies itself, it is started again. It blocks, so keep it off the event loops.
 */
public final class EmbeddedPostgres implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EmbeddedPostgres.class);
    private static final String USER = "sluice";
    private static final String PASSWORD_FILE = "postgres.password";
    private static final int START_TRIES = 5;
    private static final String SETTINGS = """
            # Written by Sluice at each start. Your own settings go in postgresql.conf, after the include line.
            listen_addresses = '127.0.0.1'
            unix_socket_directories = ''
            fsync = on
            synchronous_commit = on
            shared_buffers = 256MB
            min_wal_size = 512MB
            max_wal_size = 2GB
            autovacuum_naptime = 10s
            # A week of logs, each overwritten in its turn. Statements are left out, as they may hold a sender's data.
            logging_collector = on
            log_filename = '%a.log'
            log_truncate_on_rotation = on
            log_min_error_statement = panic
            log_error_verbosity = terse
            """;

    private final DataDir dataDir;
    private final FileChannel lock;
    private final Path cluster;
    private final PostgresPrograms programs;
    private final ScheduledExecutorService supervisor =
            Executors.newSingleThreadScheduledExecutor(task -> new Thread(task, "sluice-postgres"));
    private int port;
    private boolean closed;

    private record Postmaster(int port, boolean ready) {}

    private EmbeddedPostgres(DataDir dataDir, FileChannel lock) throws IOException {
        this.dataDir = dataDir;
        this.lock = lock;
        cluster = dataDir.resolve("postgres");
        programs = new PostgresPrograms(
                PostgresBinaries.unpackUnder(dataDir.resolve("postgres-programs")),
                dataDir.resolve("postgres-programs.log"));
    }

    public static EmbeddedPostgres start(DataDir dataDir) {
        try {
            EmbeddedPostgres postgres = new EmbeddedPostgres(dataDir, lock(dataDir));
            postgres.createIfAbsent();
            postgres.adoptOrLaunch();
            postgres.supervise();
            return postgres;
        } catch (IOException e) {
            throw new StartupFailure(
                    "cannot start the embedded PostgreSQL in " + dataDir.path() + ": " + e.getMessage(), e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new StartupFailure("interrupted while starting the embedded PostgreSQL", e);
        }
    }

    public PostgresAddress address() {
        return new PostgresAddress("127.0.0.1", port, "postgres", USER, dataDir.secret(PASSWORD_FILE), "disable", null);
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
            if (postmaster().isPresent()) {
                stop(mode);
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

    /** Made under another name and then renamed, so that a first start which is killed leaves nothing half made. */
    private void createIfAbsent() throws IOException, InterruptedException {
        if (Files.isDirectory(cluster)) {
            return;
        }
        try (var leftovers = Files.newDirectoryStream(cluster.getParent(), "postgres-unfinished-*")) {
            for (Path leftover : leftovers) {
                PathUtils.deleteDirectory(leftover);
            }
        }
        LOG.info("Creating a database in {}", cluster);
        Path unfinished =
                dataDir.resolve("postgres-unfinished-" + ProcessHandle.current().pid());
        dataDir.secret(PASSWORD_FILE);
        programs.run(
                "initdb",
                "--pgdata=" + unfinished,
                "--username=" + USER,
                "--pwfile=" + dataDir.resolve(PASSWORD_FILE),
                "--auth=scram-sha-256",
                "--encoding=UTF8",
                "--locale=C");
        Files.writeString(unfinished.resolve("postgresql.conf"), "include 'sluice.conf'\n", StandardOpenOption.APPEND);
        Files.move(unfinished, cluster, StandardCopyOption.ATOMIC_MOVE);
        try (FileChannel directory = FileChannel.open(cluster.getParent())) {
            directory.force(true);
        }
    }

    private void adoptOrLaunch() throws IOException, InterruptedException {
        Optional<Postmaster> survivor = postmaster();
        if (survivor.isPresent() && survivor.get().ready()) {
            port = survivor.get().port();
            LOG.info("Adopted the embedded PostgreSQL that the last run left behind");
            return;
        }
        if (survivor.isPresent()) {
            stop("immediate");
        }
        for (int tries = 1; ; tries++) {
            try (ServerSocket free = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
                port = free.getLocalPort();
            }
            try {
                launch();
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

    private void launch() throws IOException, InterruptedException {
        // No server runs here, but the process id in a stale file may belong to something else by now.
        Files.deleteIfExists(cluster.resolve("postmaster.pid"));
        Files.writeString(cluster.resolve("sluice.conf"), SETTINGS + "port = " + port + "\n");
        programs.run("pg_ctl", "start", "--pgdata=" + cluster, "--wait", "--timeout=600");
    }

    private void stop(String mode) throws IOException, InterruptedException {
        programs.run("pg_ctl", "stop", "--pgdata=" + cluster, "--mode=" + mode, "--wait", "--timeout=30");
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until close().
    private void supervise() {
        supervisor.scheduleWithFixedDelay(this::restartIfDead, 1, 1, TimeUnit.SECONDS);
    }

    private synchronized void restartIfDead() {
        try {
            if (!closed && postmaster().isEmpty()) {
                LOG.error(
                        "The embedded PostgreSQL has stopped; starting it again. Its logs are in {}",
                        cluster.resolve("log"));
                launch();
            }
        } catch (IOException e) {
            LOG.error("Could not start the embedded PostgreSQL, and will keep trying: {}", e.getMessage());
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
        }
    }

    /** The server that runs on this very directory. A copied directory's file names the original's server. */
    private Optional<Postmaster> postmaster() throws IOException {
        try {
            List<String> lines = Files.readAllLines(cluster.resolve("postmaster.pid"));
            if (lines.size() < 4 || !Files.isSameFile(Path.of(lines.get(1)), cluster)) {
                return Optional.empty();
            }
            boolean ready = lines.size() > 7 && lines.get(7).strip().equals("ready");
            int itsPort = Integer.parseInt(lines.get(3).strip());
            return ProcessHandle.of(Long.parseLong(lines.get(0).strip()))
                    .filter(process -> process.info().command().orElse("").contains("/bin/postgres"))
                    .map(process -> new Postmaster(itsPort, ready));
        } catch (NoSuchFileException | NumberFormatException noServer) {
            return Optional.empty();
        }
    }
}
