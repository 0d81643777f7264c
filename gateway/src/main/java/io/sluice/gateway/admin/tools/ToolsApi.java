package io.sluice.gateway.admin.tools;

import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.delivery.DryRun;

/** Routes for trying things out. */
public final class ToolsApi {
    private ToolsApi() {}

    public static void mount(Api api, NodeParts node) {
        DryRun dryRun = new DryRun(node.maker());
        new ProviderRoutes(node.config()).mount(api);
        new SignatureRoutes(node.config()).mount(api);
        new ActionRoutes(node.config()).mount(api);
        SchemaRoutes.mount(api, node.vertx());
        new FilterRoutes(node.config(), node.workers()).mount(api);
        new TransformRoutes(node.config(), node.catalog(), dryRun).mount(api);
        new BridgeTestRoutes(node, dryRun).mount(api);
        new TestRequestRoutes(node).mount(api);
    }
}
