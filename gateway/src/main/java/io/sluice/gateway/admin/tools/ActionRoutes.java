package io.sluice.gateway.admin.tools;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.config.Config;
import io.sluice.router.Json;
import io.vertx.core.Future;
import java.util.TreeMap;
import java.util.function.Supplier;

/** /actions. */
record ActionRoutes(Supplier<Config> config) {
    void mount(Api api) {
        api.get("/actions", call -> Future.succeededFuture(NamedPages.of(call, views())));
    }

    private TreeMap<String, ObjectNode> views() {
        TreeMap<String, ObjectNode> all = new TreeMap<>();
        config.get()
                .plugins()
                .actions()
                .forEach((name, action) -> all.put(
                        name,
                        Json.object()
                                .put("name", name)
                                .put("description", action.description())
                                .<ObjectNode>set(
                                        "settings_schema", action.settings().json())
                                .set("input_schema", action.input().json())));
        return all;
    }
}
