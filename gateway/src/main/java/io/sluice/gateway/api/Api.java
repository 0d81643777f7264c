package io.sluice.gateway.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.store.access.AuditLog;
import io.vertx.core.Future;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where the routes under /api/v1 are declared. It checks each caller's role, and writes changes to the audit log. */
public final class Api {
    public static final String PREFIX = "/api/v1";
    /** The place in the router of what needs no key. Routes that are given none come after it. */
    public static final int BEFORE_AUTHENTICATION = -1;

    public interface JsonHandler {
        Future<? extends JsonNode> handle(Call call);
    }

    private final Router router;
    private final AuditLog audit;
    private final CallMemory.Allowances allowances;
    private final @Nullable Access least;

    public Api(Router router, AuditLog audit) {
        this(router, audit, new CallMemory.Allowances(), null);
    }

    /** @param least when set, what every route declared here asks of its caller, whatever its method */
    private Api(Router router, AuditLog audit, CallMemory.Allowances allowances, @Nullable Access least) {
        this.router = router;
        this.audit = audit;
        this.allowances = allowances;
        this.least = least;
    }

    public Router router() {
        return router;
    }

    public Api forOperator() {
        return new Api(router, audit, allowances, Access.OPERATOR);
    }

    public Api forOwnSessions() {
        return new Api(router, audit, allowances, Access.OWN_SESSIONS);
    }

    public void get(String path, JsonHandler handler) {
        route(HttpMethod.GET, path, Access.READ, json(200, handler));
    }

    /** A POST that changes nothing, such as a dry run. */
    public void ask(String path, JsonHandler handler) {
        route(HttpMethod.POST, path, Access.READ, json(200, handler));
    }

    public void post(String path, JsonHandler handler) {
        route(HttpMethod.POST, path, Access.CHANGE, json(200, handler));
    }

    public void create(String path, JsonHandler handler) {
        route(HttpMethod.POST, path, Access.CHANGE, json(201, handler));
    }

    /** The handler finds out for itself who is calling, and says so with {@link Call#identify}. */
    public void createWithoutKey(String path, JsonHandler handler) {
        router.post(PREFIX + path).order(BEFORE_AUTHENTICATION).handler(context -> {
            Call call = call(context, HttpMethod.POST, path, "", true);
            call.change().expect(Access.OWN_SESSIONS);
            run(call, json(201, handler));
        });
    }

    public void put(String path, JsonHandler handler) {
        route(HttpMethod.PUT, path, Access.CHANGE, json(200, handler));
    }

    public void delete(String path, Function<Call, Future<?>> handler) {
        raw(
                HttpMethod.DELETE,
                path,
                call -> handler.apply(call)
                        .compose(done -> call.change().record(call))
                        .compose(recorded ->
                                call.context().response().setStatusCode(204).end()));
    }

    /**
     * For a handler that writes its own reply. Any method but GET counts as a change; answer that with {@link Call#reply},
     * so that it is in the audit log before the caller hears of it.
     */
    public void raw(HttpMethod method, String path, Function<Call, Future<?>> handler) {
        route(method, path, method.equals(HttpMethod.GET) ? Access.READ : Access.CHANGE, handler);
    }

    private static Function<Call, Future<?>> json(int status, JsonHandler handler) {
        return call -> handler.handle(call).compose(json -> call.reply(status, json));
    }

    private void route(HttpMethod method, String path, Access access, Function<Call, Future<?>> handler) {
        router.route(method, PREFIX + path).handler(context -> {
            Call call = call(context, method, path, Call.caller(context).tenant(), access != Access.READ);
            Access needed = requireNonNullElse(least, access);
            call.permit(needed);
            if (access != Access.READ) {
                call.change().expect(needed);
            }
            call.refuseNul();
            run(call, handler).onComplete(done -> {
                if (context.response().ended() && context.response().getStatusCode() < 300) {
                    call.change().record(call);
                }
            });
        });
    }

    private static Future<?> run(Call call, Function<Call, Future<?>> handler) {
        return Future.succeededFuture(call)
                .compose(begun -> handler.apply(call).mapEmpty())
                .onFailure(call.context()::fail)
                .onComplete(done -> call.releaseMemory());
    }

    /** @param tenant empty when the route takes no key */
    private Call call(RoutingContext context, HttpMethod method, String path, String tenant, boolean changes) {
        String action = method + " " + path.replaceAll(":(\\w+)", "{$1}");
        String target = context.normalizedPath().substring(PREFIX.length()).replaceFirst("/$", "");
        CallMemory memory = new CallMemory(allowances, tenant);
        return new Call(
                context,
                new Change(audit, action, target),
                memory,
                () -> RequestBodies.read(context, memory, !tenant.isEmpty(), changes));
    }
}
