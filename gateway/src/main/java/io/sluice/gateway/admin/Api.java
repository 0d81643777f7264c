package io.sluice.gateway.admin;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.support.Buffers;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import java.util.function.Function;

/** Where the routes under /api/v1 are declared. */
record Api(Router router) {
    static final String PREFIX = "/api/v1";

    interface JsonHandler {
        Future<? extends JsonNode> handle(Call call);
    }

    void get(String path, JsonHandler handler) {
        raw(HttpMethod.GET, path, call -> handler.handle(call).compose(json -> reply(call, json)));
    }

    void post(String path, JsonHandler handler) {
        raw(HttpMethod.POST, path, call -> handler.handle(call).compose(json -> reply(call, json)));
    }

    void create(String path, JsonHandler handler) {
        post(
                path,
                call -> handler.handle(call).map(json -> {
                    call.context().response().setStatusCode(201);
                    return json;
                }));
    }

    /** For a handler that writes its own reply. */
    void raw(HttpMethod method, String path, Function<Call, Future<?>> handler) {
        router.route(method, PREFIX + path)
                .handler(context -> handler.apply(new Call(context)).onFailure(context::fail));
    }

    private static Future<Void> reply(Call call, JsonNode json) {
        return call.context()
                .response()
                .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                .end(Buffers.wrap(Json.bytes(json)));
    }
}
