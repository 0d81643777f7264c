package io.sluice.loadtest.bench;

import io.sluice.loadtest.rig.Node;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;

/** The queries over many interactions. */
final class InteractionQueries {
    /** Evenly over the last 90 days, in 40 combinations of terms, with 5 to a trace and documents of about 300 bytes. */
    private static final String FILL = """
        INSERT INTO interactions (id, number, created_at, occurred_at, size, timestamp_given, tenant, resource_type, action,
                                  origin, resource_id, uow_id, user_id, data)
        SELECT gen_random_uuid(), n, at, at, 300, false, 'default', 'TYPE_' || n %% 4, 'ACTION_' || n / 4 %% 5,
               'ORIGIN_' || n / 20 %% 2, 'order-' || n / 3, 'work-' || n / 5, 'user-' || n %% 1000,
               jsonb_build_object('total', round(n %% 50000 / 100.0, 2), 'currency', (ARRAY['usd', 'eur', 'gbp'])[n %% 3 + 1],
                                  'note', repeat(md5(n::text), 8))
        FROM generate_series(1, %1$d) n,
             LATERAL (SELECT date_trunc('milliseconds', now() - interval '90 days' * (1 - n::float8 / %1$d))) t (at);
        INSERT INTO interaction_counters VALUES ('default', %1$d);
        SELECT add_interaction_term('default', kind, mnemonic) FROM (
          SELECT DISTINCT unnest(ARRAY['resource_type', 'action', 'origin']) AS kind,
                          unnest(ARRAY[resource_type, action, origin]) AS mnemonic
          FROM interactions WHERE number <= 40) used;
        SELECT recount_interactions('default')
        """;

    private InteractionQueries() {}

    static void fill(Node node, int count) {
        node.embedded()
                .sql(
                        FILL.formatted(count),
                        "VACUUM ANALYZE interactions, interaction_counts, interaction_terms",
                        "CHECKPOINT");
    }

    static void time(Node node, QueryTimes times) throws IOException, InterruptedException {
        node.api("POST", "/interaction-metrics", """
        {"name": "sales", "metric_type": "SUM", "field": "interaction.total", "time_window": "24h",
         "group_by": ["interaction.currency"]}""");
        Instant now = Instant.now();
        times.time(
                "interactions by type and action",
                100,
                node,
                "GET",
                "/interactions?resource_type=TYPE_1&action=ACTION_2");
        times.time(
                "interactions by origin and dates",
                100,
                node,
                "GET",
                "/interactions?origin=ORIGIN_0&start_date=" + now.minus(Duration.ofDays(60)) + "&end_date="
                        + now.minus(Duration.ofDays(30)));
        times.time("interactions by user", 100, node, "GET", "/interactions?user_id=user-7");
        times.time("a trace", 100, node, "GET", "/traces/work-1000");
        times.time("a 90-day timeline", 100, node, "GET", "/interactions/timeline?days=90");
        times.time("a grouped metric over a day", 500, node, "POST", "/interaction-metrics/sales/calculate");
    }
}
