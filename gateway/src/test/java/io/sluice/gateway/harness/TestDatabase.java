package io.sluice.gateway.harness;

import io.sluice.gateway.config.PostgresAddress;
import io.sluice.gateway.store.embedded.EmbeddedPostgres;
import io.sluice.gateway.support.DataDir;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;

/** An empty database on a real PostgreSQL, which starts once for the whole run. */
public record TestDatabase(String name) {
    private static final PostgresAddress SERVER = startServer();
    private static final AtomicInteger COUNT = new AtomicInteger();

    public static TestDatabase create() {
        TestDatabase database = new TestDatabase("test_" + COUNT.incrementAndGet());
        new TestDatabase("postgres").sql("CREATE DATABASE " + database.name);
        return database;
    }

    public int port() {
        return SERVER.port();
    }

    public String url() {
        return urlThrough(port());
    }

    /** For reaching it by way of a {@link Relay}. */
    public String urlThrough(int port) {
        return "postgres://" + SERVER.user() + ":" + SERVER.password() + "@127.0.0.1:" + port + "/" + name;
    }

    /** Runs a statement, and gives the first column of its rows as text. */
    public List<String> sql(String sql) {
        try (Connection connection = connect();
                Statement statement = connection.createStatement()) {
            List<String> values = new ArrayList<>();
            if (statement.execute(sql)) {
                ResultSet rows = statement.getResultSet();
                while (rows.next()) {
                    values.add(rows.getString(1));
                }
            }
            return values;
        } catch (SQLException e) {
            throw new IllegalStateException(e);
        }
    }

    public Connection connect() throws SQLException {
        return DriverManager.getConnection(
                "jdbc:postgresql://127.0.0.1:" + port() + "/" + name, SERVER.user(), SERVER.password());
    }

    private static PostgresAddress startServer() {
        Path directory = Scratch.directory();
        EmbeddedPostgres server = EmbeddedPostgres.start(new DataDir(directory));
        Runtime.getRuntime().addShutdownHook(new Thread(() -> {
            server.discard();
            Scratch.delete(directory);
        }));
        return server.address();
    }
}
