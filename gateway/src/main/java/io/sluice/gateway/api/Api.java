package io.sluice.gateway.api;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.platform.support.RecurringTask;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Where the routes under /api/v1 are declared. It checks each caller's role. Changes commit a {@link CallAudit}. */
public final class Api {
    public static final String PREFIX = "/api/v1";
    /** The router order of routes that need no key. Routes with the default order come after them. */
    public static final int BEFORE_AUTHENTICATION = -1;

    public interface JsonHandler {
        Future<? extends JsonNode> handle(Call call);
    }

    /** Runs once the request's body has been read and parsed. */
    public interface BodyHandler {
        Future<? extends JsonNode> handle(Call call, Fields body);
    }

    private final Vertx vertx;
    private final Router router;
    private final AuditTrail audit;
    private final IdempotentCalls idempotent;
    private final CallMemory.Allowances allowances;
    private final List<Runnable> stoppers;
    private final @Nullable Access least;
    private final Masks.@Nullable Source masks;
    private final Shows shows;

    public Api(Vertx vertx, Router router, AuditTrail audit, IdempotentCalls idempotent) {
        this(
                vertx,
                router,
                audit,
                idempotent,
                new CallMemory.Allowances(),
                new ArrayList<>(),
                null,
                null,
                Shows.NO_EVENTS);
    }

    /** @param least when set, what every route declared here asks of its caller, whatever its method */
    private Api(
            Vertx vertx,
            Router router,
            AuditTrail audit,
            IdempotentCalls idempotent,
            CallMemory.Allowances allowances,
            List<Runnable> stoppers,
            @Nullable Access least,
            Masks.@Nullable Source masks,
            Shows shows) {
        this.stoppers = stoppers;
        this.vertx = vertx;
        this.router = router;
        this.audit = audit;
        this.idempotent = idempotent;
        this.allowances = allowances;
        this.least = least;
        this.masks = masks;
        this.shows = shows;
    }

    public Vertx vertx() {
        return vertx;
    }

    /** Starts a feature's {@link RecurringTask}, which runs until {@link #stopTasks}. */
    public void repeat(String name, Duration pause, int restFactor, Supplier<Future<?>> task) {
        onStop(new RecurringTask(vertx, name, pause, restFactor, task).start()::stop);
    }

    public void onStop(Runnable stopper) {
        stoppers.add(stopper);
    }

    public void stopTasks() {
        stoppers.forEach(Runnable::run);
    }

    public Api forOperator() {
        return new Api(vertx, router, audit, idempotent, allowances, stoppers, Access.OPERATOR, masks, shows);
    }

    public Api forOwnSessions() {
        return new Api(vertx, router, audit, idempotent, allowances, stoppers, Access.OWN_SESSIONS, masks, shows);
    }

    /** From here on, each route that a viewer may call must say what it is {@link #showing}. */
    public Api guardedBy(Masks.Source source) {
        return new Api(vertx, router, audit, idempotent, allowances, stoppers, least, source, Shows.UNDECLARED);
    }

    public Api showing(Shows what) {
        return new Api(vertx, router, audit, idempotent, allowances, stoppers, least, masks, what);
    }

    public void get(String path, JsonHandler handler) {
        route(HttpMethod.GET, path, Access.READ, json(200, handler));
    }

    /** A POST that changes nothing, such as a dry run. */
    public void ask(String path, JsonHandler handler) {
        route(HttpMethod.POST, path, Access.READ, json(200, handler));
    }

    public void ask(String path, BodyHandler handler) {
        ask(path, withBody(handler));
    }

    public void post(String path, JsonHandler handler) {
        route(HttpMethod.POST, path, Access.CHANGE, json(200, handler));
    }

    public void post(String path, BodyHandler handler) {
        post(path, withBody(handler));
    }

    /** A POST that a consumer's key may make too. The handler must check that the destination is that key's. */
    public void consume(String path, BodyHandler handler) {
        route(HttpMethod.POST, path, Access.CONSUME, json(200, withBody(handler)));
    }

    public void create(String path, BodyHandler handler) {
        route(HttpMethod.POST, path, Access.CHANGE, json(201, withBody(handler)));
    }

    /** For a POST that starts a job, or makes an event or a key. It takes an Idempotency-Key. */
    public void createOnce(String path, BodyHandler handler) {
        create(path, once(handler));
    }

    /** For a POST that sends something or replaces a secret. It takes an Idempotency-Key. */
    public void postOnce(String path, BodyHandler handler) {
        post(path, once(handler));
    }

    public void postOnce(String path, JsonHandler handler) {
        post(path, call -> idempotent.run(call, null, () -> handler.handle(call)));
    }

    public void getWithoutKey(String path, JsonHandler handler) {
        withoutKey(HttpMethod.GET, path, 0, json(200, handler));
    }

    /** Before it audits a change, the handler must say who is calling, with {@link Call#identify}. */
    public void createWithoutKey(String path, int largestBody, BodyHandler handler) {
        withoutKey(HttpMethod.POST, path, largestBody, json(201, withBody(handler)));
    }

    private void withoutKey(HttpMethod method, String path, int largestBody, Function<Call, Future<?>> handler) {
        router.route(method, PREFIX + path)
                .order(BEFORE_AUTHENTICATION)
                .handler(context -> run(call(context, method, path, "", largestBody, true), handler));
    }

    public void put(String path, BodyHandler handler) {
        route(HttpMethod.PUT, path, Access.CHANGE, json(200, withBody(handler)));
    }

    public void delete(String path, Function<Call, Future<?>> handler) {
        raw(
                HttpMethod.DELETE,
                path,
                call -> handler.apply(call)
                        .compose(done -> call.audit().settle(204))
                        .compose(recorded ->
                                call.context().response().setStatusCode(204).end()));
    }

    /**
     * For a handler that writes its own reply. Any method but GET counts as a change; answer that with {@link Call#reply}.
     */
    public void raw(HttpMethod method, String path, Function<Call, Future<?>> handler) {
        route(method, path, method.equals(HttpMethod.GET) ? Access.READ : Access.CHANGE, handler);
    }

    /** For a route that sends something only for some requests. */
    public BodyHandler once(BodyHandler handler) {
        return (call, body) -> idempotent.run(call, body, () -> handler.handle(call, body));
    }

    private static JsonHandler withBody(BodyHandler handler) {
        return call -> call.body().compose(body -> handler.handle(call, body));
    }

    private static Function<Call, Future<?>> json(int status, JsonHandler handler) {
        return call -> handler.handle(call).compose(json -> call.reply(status, json));
    }

    private void route(HttpMethod method, String path, Access access, Function<Call, Future<?>> handler) {
        router.route(method, PREFIX + path).handler(context -> {
            boolean changes = access != Access.READ && access != Access.CONSUME;
            Call call = call(context, method, path, Call.caller(context).tenant(), RequestBodies.MAX_BYTES, changes);
            Access needed = requireNonNullElse(least, access);
            call.caller().require(needed);
            if (changes) {
                call.audit().expect(needed);
            }
            call.refuseNul();
            run(call, admitting(handler))
                    .onSuccess(done -> call.audit().settle(context.response().getStatusCode()));
        });
    }

    private Function<Call, Future<?>> admitting(Function<Call, Future<?>> handler) {
        Masks.Source source = masks;
        return source == null ? handler : call -> shows.admit(call, source).compose(admitted -> handler.apply(call));
    }

    private static Future<?> run(Call call, Function<Call, Future<?>> handler) {
        return Future.succeededFuture(call)
                .compose(begun -> handler.apply(call).mapEmpty())
                .recover(failure -> call.audit().settle(failure).transform(settled -> Future.failedFuture(failure)))
                .onFailure(call.context()::fail)
                .onComplete(done -> call.releaseMemory());
    }

    /** @param tenant empty when the route takes no key */
    private Call call(
            RoutingContext context, HttpMethod method, String path, String tenant, int largestBody, boolean changes) {
        String action = method + " " + path.replaceAll(":(\\w+)", "{$1}");
        String target = context.normalizedPath().substring(PREFIX.length()).replaceFirst("/$", "");
        CallMemory memory = new CallMemory(allowances, tenant);
        return new Call(
                context,
                new CallAudit(audit, context, action, target),
                memory,
                () -> RequestBodies.read(context, memory, largestBody, changes));
    }
}
