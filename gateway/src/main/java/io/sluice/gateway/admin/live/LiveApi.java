package io.sluice.gateway.admin.live;

import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.stats.Stats;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.DeliveryHistory;
import io.sluice.gateway.store.SampleStore;
import io.sluice.gateway.store.live.BreakerResets;
import io.sluice.gateway.store.live.EventTail;
import java.time.Duration;

/** What is happening now: the stream of events, figures and health, breakers, and samples. */
public final class LiveApi {
    private LiveApi() {}

    public static void mount(Api api, NodeParts node) {
        Database forStreams = node.databases().forQueries("stream", 2, Duration.ofSeconds(10));
        new StreamRoutes(
                        new EventStream.Tools(node.vertx(), new EventTail(forStreams), new DeliveryHistory(forStreams)))
                .mount(api);
        new StatsRoutes(
                        node.vertx(),
                        node.config(),
                        new Stats(node.vertx(), node.config(), node.database(), node.metrics()))
                .mount(api);
        new BreakerRoutes(node.vertx(), node.config(), new BreakerResets(node.database())).mount(api);
        new SampleRoutes(node.vertx(), node.config(), new SampleStore(node.vertx(), node.database())).mount(api);
    }
}
