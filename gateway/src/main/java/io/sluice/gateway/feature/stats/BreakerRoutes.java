package io.sluice.gateway.feature.stats;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.model.BreakerState;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.pipeline.delivery.BreakerResets;
import io.sluice.gateway.pipeline.queue.Backlog;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.router.Json;
import io.vertx.core.Future;
import java.util.function.Supplier;

/** Resetting a destination's breaker. */
record BreakerRoutes(Supplier<Config> config, Database database) {
    void mount(Api api) {
        api.post("/bridges/:name/destinations/:destination/reset-breaker", this::reset);
    }

    private Future<ObjectNode> reset(Call call) {
        call.allowOnly();
        DestinationKey key = new DestinationKey(
                call.bridge(config.get()).key(), call.context().pathParam("destination"));
        if (config.get().bridges().find(key) == null) {
            throw ApiError.notFound("destination");
        }
        return new Backlog(database)
                .count(key)
                .compose(waiting -> call.audit()
                        .commit(database, sql -> new BreakerResets(sql).reset(key))
                        .map(hurried -> {
                            BreakerResets.prompt(call.context().vertx());
                            return Json.object()
                                    .put("bridge", key.bridge().name())
                                    .put("destination", key.name())
                                    .put("breaker", BreakerState.CLOSED.label())
                                    .put("made_due", hurried)
                                    .put("waiting", waiting);
                        }));
    }
}
