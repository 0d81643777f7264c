package io.sluice.gateway.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.support.Buffers;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where the routes under /api/v1 are declared.
 *
 * @param least when set, what every route declared here asks of its caller, whatever its method
 */
public record Api(Router router, @Nullable Access least) {
    public static final String PREFIX = "/api/v1";

    public interface JsonHandler {
        Future<? extends JsonNode> handle(Call call);
    }

    public Api(Router router) {
        this(router, null);
    }

    public Api forOperator() {
        return new Api(router, Access.OPERATOR);
    }

    public void get(String path, JsonHandler handler) {
        json(HttpMethod.GET, path, Access.READ, 200, handler);
    }

    /** A POST that changes nothing, such as a dry run. */
    public void ask(String path, JsonHandler handler) {
        json(HttpMethod.POST, path, Access.READ, 200, handler);
    }

    public void post(String path, JsonHandler handler) {
        json(HttpMethod.POST, path, Access.CHANGE, 200, handler);
    }

    public void create(String path, JsonHandler handler) {
        json(HttpMethod.POST, path, Access.CHANGE, 201, handler);
    }

    public void put(String path, JsonHandler handler) {
        json(HttpMethod.PUT, path, Access.CHANGE, 200, handler);
    }

    public void delete(String path, Function<Call, Future<?>> handler) {
        raw(
                HttpMethod.DELETE,
                path,
                call -> handler.apply(call)
                        .compose(done ->
                                call.context().response().setStatusCode(204).end()));
    }

    /** For a handler that writes its own reply. Any method but GET counts as a change. */
    public void raw(HttpMethod method, String path, Function<Call, Future<?>> handler) {
        route(method, path, method.equals(HttpMethod.GET) ? Access.READ : Access.CHANGE, handler);
    }

    private void json(HttpMethod method, String path, Access access, int status, JsonHandler handler) {
        route(
                method,
                path,
                access,
                call -> handler.handle(call)
                        .compose(json -> call.context()
                                .response()
                                .setStatusCode(status)
                                .putHeader(HttpHeaders.CONTENT_TYPE, "application/json")
                                .end(Buffers.wrap(Json.bytes(json)))));
    }

    private void route(HttpMethod method, String path, Access access, Function<Call, Future<?>> handler) {
        router.route(method, PREFIX + path).handler(context -> {
            Call call = new Call(context);
            call.require(requireNonNullElse(least, access));
            handler.apply(call).onFailure(context::fail);
        });
    }
}
