package io.sluice.gateway.admin.bridges;

import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.catalog.ItemKind;
import io.sluice.gateway.store.HandshakeKeys;
import java.util.stream.Stream;

/** What is configured: the file, and what is stored beside it. */
public final class BridgesApi {
    private BridgesApi() {}

    public static void mount(Api api, NodeParts node) {
        new ConfigRoutes(node.vertx(), node.config()).mount(api.forOperator());
        new HandshakeKeyRoutes(
                        node.config(),
                        new HandshakeKeys(node.database(), node.catalog().vault()))
                .mount(api);
        new BridgeRoutes(node).mount(api);
        Stream.of(ItemKind.TRANSFORMATION, ItemKind.SECRET, ItemKind.GLOBAL)
                .forEach(kind -> new ItemRoutes(node.catalog(), kind).mount(api));
    }
}
