package io.sluice.gateway.admin.openapi;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.NodeParts;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import org.jspecify.annotations.Nullable;

/** /openapi.json. */
public final class OpenApiRoutes {
    private final Vertx vertx;
    /** Made when it is first asked for, which most nodes never are. Only the admin verticle touches it. */
    private @Nullable Future<ObjectNode> document;

    private OpenApiRoutes(Vertx vertx) {
        this.vertx = vertx;
    }

    public static void mount(Api api, NodeParts node) {
        OpenApiRoutes routes = new OpenApiRoutes(node.vertx());
        api.get("/openapi.json", call -> routes.document());
    }

    private Future<ObjectNode> document() {
        if (document == null) {
            document = vertx.executeBlocking(OpenApiDocument::read, false);
        }
        return document;
    }
}
