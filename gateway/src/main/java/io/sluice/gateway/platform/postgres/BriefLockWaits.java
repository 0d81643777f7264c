package io.sluice.gateway.platform.postgres;

import java.sql.SQLException;
import org.flywaydb.core.api.FlywayException;
import org.flywaydb.core.api.callback.BaseCallback;
import org.flywaydb.core.api.callback.Context;
import org.flywaydb.core.api.callback.Event;

/** Bounds a migration's wait for a table, because the commits of every running node queue behind it. */
final class BriefLockWaits extends BaseCallback {
    /** Over the second after which PostgreSQL cancels an autovacuum that is in the way, and under a commit's deadline. */
    private static final String LIMIT = "SET LOCAL lock_timeout = '1500ms'";

    @Override
    public boolean supports(Event event, Context context) {
        return event == Event.BEFORE_EACH_MIGRATE;
    }

    @Override
    public void handle(Event event, Context context) {
        try {
            Migrations.execute(context.getConnection(), LIMIT);
        } catch (SQLException e) {
            throw new FlywayException(e);
        }
    }
}
