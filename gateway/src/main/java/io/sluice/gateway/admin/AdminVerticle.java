package io.sluice.gateway.admin;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.admin.bridges.BridgesApi;
import io.sluice.gateway.admin.history.HistoryApi;
import io.sluice.gateway.admin.live.LiveApi;
import io.sluice.gateway.admin.openapi.OpenApiRoutes;
import io.sluice.gateway.admin.preview.PreviewApi;
import io.sluice.gateway.admin.tools.ToolsApi;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Caller;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.config.AdminSettings;
import io.sluice.gateway.config.LiveConfig;
import io.sluice.gateway.delivery.Dispatcher;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.http.Health;
import io.sluice.gateway.http.Listeners;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.ingest.IngestVerticle;
import io.sluice.gateway.ingest.Rehearsal;
import io.sluice.gateway.metrics.Metrics;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.script.Scripts;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Databases;
import io.sluice.gateway.support.Failures;
import io.sluice.verifiers.Tokens;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.http.HttpHeaders;
import io.vertx.ext.web.Router;
import io.vertx.ext.web.RoutingContext;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The admin listener: the management API and metrics, on database connections that ingest does not need. */
public final class AdminVerticle extends VerticleBase {
    private static final Logger LOG = LoggerFactory.getLogger(AdminVerticle.class);
    private static final int CONNECTIONS = 4;
    private static final Duration QUERY_DEADLINE = Duration.ofSeconds(10);
    private static final int IDLE_SECONDS = 75;

    private final LiveConfig config;
    private final Supplier<Tokens> keys;
    private final Databases databases;
    private final Presence presence;
    private final Dispatcher dispatcher;
    private final IngestVerticle ingest;

    private final Scripts scripts;

    private final Health health;
    private final Metrics metrics;
    private int port;
    private List<String> routes = List.of();

    public AdminVerticle(
            LiveConfig config,
            Supplier<Tokens> keys,
            Databases databases,
            Presence presence,
            Dispatcher dispatcher,
            IngestVerticle ingest,
            Scripts scripts,
            Health health,
            Metrics metrics) {
        this.config = config;
        this.keys = keys;
        this.databases = databases;
        this.presence = presence;
        this.dispatcher = dispatcher;
        this.ingest = ingest;
        this.scripts = scripts;
        this.health = health;
        this.metrics = metrics;
    }

    public int port() {
        return port;
    }

    /** Those mounted, such as "GET /api/v1/events/:id". */
    public List<String> routes() {
        return routes;
    }

    @Override
    public Future<?> start() {
        AdminSettings settings = config.get().admin();
        return vertx.createHttpServer(
                        Listeners.options(settings.host(), settings.port()).setIdleTimeout(IDLE_SECONDS))
                .invalidRequestHandler(Listeners::refuseInvalid)
                .requestHandler(router())
                .listen()
                .recover(cause ->
                        Future.failedFuture(Listeners.cannotListen("admin", settings.host(), settings.port(), cause)))
                .onSuccess(server -> port = server.actualPort());
    }

    private Router router() {
        Router router = Router.router(vertx);
        router.route().handler(this::admit);
        router.get("/metrics").handler(this::scrape);

        Database database = databases.forQueries("admin", CONNECTIONS, QUERY_DEADLINE);
        NodeParts node = new NodeParts(
                vertx, config, databases, database, presence, dispatcher, scripts, metrics, ingest::store);
        Api api = new Api(router);
        BridgesApi.mount(api, node);
        // First, or /events/:id would take /events/stream.
        LiveApi.mount(api, node);
        HistoryApi.mount(api, node);
        PreviewApi.mount(api, node);
        ToolsApi.mount(api, node);
        OpenApiRoutes.mount(api, node);

        router.route().failureHandler(context -> problem(context).send(context.response()));
        router.errorHandler(400, context -> new Problem(400, "The URL is malformed.").send(context.response()));
        router.errorHandler(404, context -> ApiError.notFound("route").problem().send(context.response()));
        router.errorHandler(
                405, context -> new Problem(405, "This route does not take that method.").send(context.response()));
        routes = router.getRoutes().stream()
                .filter(route -> route.methods() != null)
                .flatMap(route -> route.methods().stream().map(method -> method + " " + route.getPath()))
                .toList();
        return router;
    }

    private void admit(RoutingContext context) {
        context.response()
                .putHeader("X-Content-Type-Options", "nosniff")
                .putHeader(HttpHeaders.CACHE_CONTROL, "no-store");
        if (health.answer(context.request())) {
            return;
        }
        String authorization = requireNonNullElse(context.request().getHeader(HttpHeaders.AUTHORIZATION), "");
        if (authorization.regionMatches(true, 0, "Bearer ", 0, 7)
                && keys.get().accepts(authorization.substring(7).strip())) {
            String tenant = requireNonNullElse(context.request().getHeader("Sluice-Tenant"), BridgeKey.DEFAULT_TENANT);
            Call.identify(context, new Caller("admin key", tenant, Caller.Role.OPERATOR));
            context.next();
        } else {
            new Problem(401, "Send the API key as \"Authorization: Bearer KEY\".")
                    .send(context.response().putHeader("WWW-Authenticate", "Bearer"));
        }
    }

    private void scrape(RoutingContext context) {
        vertx.executeBlocking(metrics::scrape)
                .onSuccess(text -> context.response()
                        .putHeader(HttpHeaders.CONTENT_TYPE, "text/plain; version=0.0.4; charset=utf-8")
                        .end(text))
                .onFailure(context::fail);
    }

    private static Problem problem(RoutingContext context) {
        Throwable failure = context.failure();
        if (failure instanceof ApiError error) {
            return error.problem();
        }
        if (failure instanceof Rehearsal.Refused refused) {
            return refused.problem();
        }
        if (failure == null || context.statusCode() < 500) {
            return new Problem(context.statusCode(), "The request is malformed.");
        }
        LOG.warn("An API call failed: {}", Failures.describe(failure));
        LOG.debug("Its cause", failure);
        return Problem.unavailable("The database did not answer in time, or at all. The gateway's log has the cause.");
    }
}
