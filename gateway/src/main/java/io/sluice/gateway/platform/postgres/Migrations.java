package io.sluice.gateway.platform.postgres;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.platform.support.StartupFailure;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.UUID;
import javax.sql.DataSource;
import org.flywaydb.core.Flyway;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.MigrationInfo;
import org.jspecify.annotations.Nullable;
import org.postgresql.ds.PGSimpleDataSource;
import org.postgresql.util.PSQLException;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Brings a database's tables up to date. A lock makes that safe when nodes start together. It blocks. */
public final class Migrations {
    private static final Logger LOG = LoggerFactory.getLogger(Migrations.class);
    public static final int OLDEST_SERVER = 14;
    public static final String ENCODINGS = "UTF8|SQL_ASCII";

    /** By a table or an index, a function, or a type. */
    private static final Set<String> NAME_TAKEN = Set.of("42P07", "42723", "42710");

    /** By the lock timeout, or by a deadlock with a running node. */
    private static final Set<String> LOCK_REFUSED = Set.of("55P03", "40P01");

    private static final Duration PATIENCE = Duration.ofMinutes(10);
    private static final Duration PAUSE = Duration.ofSeconds(2);

    private Migrations() {}

    /** Returns the id that tells this database from others. */
    public static UUID apply(PostgresAddress address) {
        try (Connection connection = begin(address)) {
            checkServer(address, connection);
            // Held until this transaction ends. Flyway's own lock does not cover its look at an empty schema.
            execute(
                    connection,
                    "SET LOCAL lock_timeout = " + PATIENCE.toMillis()
                            + "; SELECT pg_advisory_xact_lock(hashtext('sluice migrations'))");
            boolean isNew = column(connection, "SELECT to_regclass('history_partitions')")
                    .contains(null);
            if (isNew
                    && !column(connection, "SELECT to_regclass('public.history_partitions')")
                            .contains(null)) {
                LOG.warn(
                        "Starting with no data in a new schema, though the schema public holds Sluice's tables. Nothing is moved from there");
            }
            migrate(address, isNew);
            return UUID.fromString(
                    column(connection, "SELECT id FROM installation").get(0));
        } catch (SQLException e) {
            throw new StartupFailure("cannot use PostgreSQL at " + address + ": " + e.getMessage() + advice(e), e);
        }
    }

    private static void checkServer(PostgresAddress address, Connection connection) throws SQLException {
        if (connection.getMetaData().getDatabaseMajorVersion() < OLDEST_SERVER) {
            throw new StartupFailure(
                    "PostgreSQL at " + address + " is too old; Sluice needs version " + OLDEST_SERVER + " or later",
                    null);
        }
        if (!column(connection, "SHOW server_encoding").get(0).matches(ENCODINGS)) {
            throw new StartupFailure(
                    "the database at " + address
                            + " cannot store all Unicode characters; create it with ENCODING 'UTF8'",
                    null);
        }
        if (column(connection, "SHOW transaction_read_only").get(0).equals("on")) {
            throw new SQLException("it is read-only", "25006");
        }
        if (column(connection, "SHOW fsync").get(0).equals("off")) {
            LOG.warn("PostgreSQL at {} has fsync off: a power cut can lose acknowledged events", address);
        }
    }

    /** @param isNew if so, it is all or nothing, so that a clash of names leaves no tables behind */
    private static void migrate(PostgresAddress address, boolean isNew) {
        try {
            Flyway flyway = Flyway.configure()
                    .dataSource(dataSource(address))
                    .defaultSchema(address.session().schema())
                    .group(isNew)
                    .callbacks(new BriefLockWaits())
                    .table("sluice_migrations")
                    .placeholderReplacement(false)
                    // The schema may hold the operator's own tables already.
                    .baselineOnMigrate(true)
                    .baselineVersion("0")
                    .load();
            migrateBetweenOthers(flyway);
            MigrationInfo current = flyway.info().current();
            if (!current.getState().isResolved()) {
                throw new StartupFailure(
                        "the database at " + address + " was written by a newer Sluice (format " + current.getVersion()
                                + "); upgrade this one",
                        null);
            }
        } catch (FlywayException e) {
            PSQLException refusal = refusalIn(e, NAME_TAKEN);
            if (refusal != null) {
                throw new StartupFailure(
                        "cannot create Sluice's tables at " + address + ": "
                                + String.valueOf(refusal.getMessage())
                                        .lines()
                                        .findFirst()
                                        .orElse("") + ". Set postgres.schema to give them a schema of their own",
                        e);
            }
            throw new StartupFailure("cannot migrate the database at " + address + ": " + e.getMessage(), e);
        }
    }

    /** A migration that gives up on a lock is rolled back whole, and the running nodes catch up before the next try. */
    private static void migrateBetweenOthers(Flyway flyway) {
        long end = System.nanoTime() + PATIENCE.toNanos();
        for (int tries = 1; ; tries++) {
            try {
                flyway.migrate();
                return;
            } catch (FlywayException e) {
                if (refusalIn(e, LOCK_REFUSED) == null || System.nanoTime() - end > 0) {
                    throw e;
                }
                if (tries == 1) {
                    LOG.warn(
                            "A migration needs a table that something else is using, such as a backup. It will keep trying for {} minutes",
                            PATIENCE.toMinutes());
                }
            }
            try {
                Thread.sleep(PAUSE.toMillis());
            } catch (InterruptedException stopping) {
                Thread.currentThread().interrupt();
                throw new StartupFailure("stopped while a migration waited for a table", stopping);
            }
        }
    }

    private static @Nullable PSQLException refusalIn(Throwable failure, Set<String> states) {
        for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
            if (cause instanceof PSQLException refusal && states.contains(String.valueOf(refusal.getSQLState()))) {
                return refusal;
            }
        }
        return null;
    }

    private static String advice(SQLException e) {
        return switch (requireNonNullElse(e.getSQLState(), "")) {
            case "28P01", "28000" -> ". Check the user and password in postgres.url.";
            case "3D000" -> ". Create it, or check its name in postgres.url.";
            default -> "";
        };
    }

    static void execute(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement()) {
            statement.execute(sql);
        }
    }

    public static List<String> column(Connection connection, String sql) throws SQLException {
        try (Statement statement = connection.createStatement();
                ResultSet rows = statement.executeQuery(sql)) {
            List<String> values = new ArrayList<>();
            while (rows.next()) {
                values.add(rows.getString(1));
            }
            return values;
        }
    }

    /** A connection in a transaction, which is all that holds behind every pooler. */
    public static Connection begin(PostgresAddress address) throws SQLException {
        Connection connection = dataSource(address).getConnection();
        try {
            connection.setAutoCommit(false);
            execute(
                    connection,
                    address.session()
                            .durable()
                            .and("statement_timeout", "0")
                            .and("idle_in_transaction_session_timeout", "0")
                            .sqlForTransaction());
            return connection;
        } catch (SQLException e) {
            connection.close();
            throw e;
        }
    }

    private static DataSource dataSource(PostgresAddress address) {
        PostgresSession session = address.session();
        PGSimpleDataSource source = new PGSimpleDataSource() {
            @Override
            public Connection getConnection() throws SQLException {
                Connection connection = super.getConnection();
                if (!session.eachTransaction()) {
                    execute(connection, session.durable().sqlForConnection());
                }
                return connection;
            }
        };
        source.setServerNames(
                new String[] {address.host().contains(":") ? "[" + address.host() + "]" : address.host()});
        source.setPortNumbers(new int[] {address.port()});
        source.setDatabaseName(address.database());
        source.setUser(address.user());
        source.setPassword(address.password());
        source.setApplicationName(session.name());
        source.setOptions(session.routing());
        source.setConnectTimeout(session.connectSeconds() + 2);
        source.setLoginTimeout(session.connectSeconds() + 5);
        source.setPrepareThreshold(0);
        address.tls().applyTo(source);
        return source;
    }
}
