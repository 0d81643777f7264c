package io.sluice.gateway.admin.bulk;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Job;
import io.sluice.gateway.store.JobStore;
import java.time.Duration;
import java.util.Map;

/** /replays and /retries: jobs that send many things again. */
public final class BulkApi {
    private static final int CONNECTIONS = 1;
    private static final Duration STATEMENT_DEADLINE = Duration.ofSeconds(30);

    private BulkApi() {}

    /** Also starts this node's share of the work, which ends with the verticle that calls this. */
    public static void mount(Api api, NodeParts node) {
        Database database = node.databases().forWalks("jobs", CONNECTIONS, STATEMENT_DEADLINE);
        Map<Job.Kind, Work> kinds =
                Map.of(Job.Kind.REPLAY, new BulkReplay(node, database), Job.Kind.RETRY, new BulkRetry(node, database));
        JobRunner runner = new JobRunner(node.vertx(), node.presence(), new JobStore(database), kinds);

        new JobRoutes(Job.Kind.REPLAY, requireNonNull(kinds.get(Job.Kind.REPLAY)), node.database(), runner)
                .mount(api, "/replays");
        new JobRoutes(Job.Kind.RETRY, requireNonNull(kinds.get(Job.Kind.RETRY)), node.database(), runner)
                .mount(api, "/retries");
        runner.wake();
    }
}
