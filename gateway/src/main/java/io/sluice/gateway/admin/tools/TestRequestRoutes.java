package io.sluice.gateway.admin.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.config.Config;
import io.vertx.core.Future;
import java.util.HashMap;
import java.util.Map;

/** /test-requests. */
final class TestRequestRoutes {
    private static final int MAX_FOR_A_TENANT = 4;

    private final NodeParts node;
    /** By tenant. Used only on the admin listener's event loop. */
    private final Map<String, Integer> underWay = new HashMap<>();

    TestRequestRoutes(NodeParts node) {
        this.node = node;
    }

    void mount(Api api) {
        api.post("/test-requests", call -> call.body().compose(fields -> send(call.tenant(), fields)));
    }

    private Future<ObjectNode> send(String tenant, Fields fields) {
        if (underWay.getOrDefault(tenant, 0) >= MAX_FOR_A_TENANT) {
            throw new ApiError(429, "Too many test requests are under way. Try again when one has ended.");
        }
        underWay.merge(tenant, 1, Integer::sum);
        Config config = node.config().get();
        return node.vertx()
                .executeBlocking(() -> TestRequest.read(fields, tenant, config, node.publicPort()), false)
                .compose(request -> new TestExchange(node.vertx(), request).run(config.outbound()))
                .andThen(ended -> underWay.computeIfPresent(tenant, (name, count) -> count == 1 ? null : count - 1));
    }
}
