package io.sluice.gateway.harness;

import java.sql.Connection;
import java.sql.SQLException;
import java.sql.Statement;

/** Holds a table's lock until it is closed, so that the gateway's statements on that table wait. */
public final class HeldLock implements AutoCloseable {
    private final TestDatabase database;
    private final Connection connection;

    private HeldLock(TestDatabase database, String table) throws SQLException {
        this.database = database;
        connection = database.connect();
        connection.setAutoCommit(false);
        try (Statement statement = connection.createStatement()) {
            statement.execute("LOCK TABLE " + table);
        }
    }

    public static HeldLock againstReads(TestDatabase database, String table) throws SQLException {
        return new HeldLock(database, table);
    }

    /** An insert waits after its statement has read what it needs, and before its row can be seen. */
    public static HeldLock againstInserts(TestDatabase database, String table) throws SQLException {
        database.sql("""
            CREATE TABLE gate ();
            CREATE FUNCTION at_gate() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN PERFORM FROM gate; RETURN NEW; END';
            CREATE TRIGGER at_gate BEFORE INSERT ON %s FOR EACH ROW EXECUTE FUNCTION at_gate()""".formatted(table));
        return new HeldLock(database, "gate");
    }

    /** Returns once at least so many statements are waiting for a lock. */
    public void awaitWaiting(int count) {
        Eventually.get(
                () -> database.sql(
                        "SELECT pid FROM pg_stat_activity WHERE datname = current_database() AND wait_event_type = 'Lock'"),
                waiting -> waiting.size() >= count);
    }

    @Override
    public void close() throws SQLException {
        connection.close();
    }
}
