package io.sluice.gateway.feature.problems;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.LiveConfig;
import io.sluice.gateway.feature.history.text.Cause;
import io.sluice.gateway.feature.stats.TrafficReader;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DeliveryStatus;
import io.sluice.gateway.model.EventStatus;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.mask.SafeReasons;
import io.sluice.gateway.pipeline.metrics.Metrics;
import io.sluice.gateway.pipeline.node.NodeStatus;
import io.sluice.gateway.pipeline.spool.Spool;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.postgres.Databases;
import io.sluice.gateway.platform.support.Times;
import io.sluice.router.Json;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** /problems. */
public record ProblemsApi(Supplier<Config> config, NodeStatus nodeStatus, Surveys surveys, NodeTroubles nodes) {
    private static final Duration DEADLINE = Duration.ofSeconds(5);

    private static final Trouble NO_DATABASE = new Trouble(
            Trouble.Kind.DATABASE_UNAVAILABLE,
            Trouble.Place.GATEWAY,
            "PostgreSQL is unavailable, or does not accept writes",
            Trouble.Extent.of(null, null, null));

    public static void mount(
            Api api,
            LiveConfig config,
            Databases databases,
            Database database,
            NodeStatus nodeStatus,
            Spool spool,
            Metrics metrics) {
        Causes causes = new Causes(databases.forWalks("problems", 1, DEADLINE));
        ProblemsApi problems = new ProblemsApi(
                config,
                nodeStatus,
                new Surveys(api.vertx(), config, metrics, new TrafficReader(database), causes),
                new NodeTroubles(config, spool, new SpoolStates(database)));
        api.get("/problems", problems::list);
    }

    private Future<ObjectNode> list(Call call) {
        call.allowOnly("bridge");
        String bridge = call.text("bridge");
        if (bridge != null && config.get().bridges().find(new BridgeKey(call.tenant(), bridge)) == null) {
            throw ApiError.notFound("bridge");
        }
        boolean seesNodes = bridge == null && call.caller().isOperator();
        if (!nodeStatus.databaseWritable()) {
            return Future.succeededFuture(view(
                    call,
                    new Surveys.Survey(Instant.now(), List.of(NO_DATABASE), true),
                    seesNodes ? nodes.withoutDatabase() : List.of()));
        }
        return surveys.of(call.tenant(), bridge)
                .compose(survey -> (seesNodes ? nodes.all() : Future.succeededFuture(List.<Trouble>of()))
                        .map(ofNodes -> view(call, survey, ofNodes)));
    }

    private ObjectNode view(Call call, Surveys.Survey survey, List<Trouble> ofNodes) {
        ObjectNode view = Json.object().put("as_of", Times.format(survey.at())).put("truncated", survey.truncated());
        ArrayNode data = view.putArray("data");
        Stream.concat(survey.troubles().stream(), ofNodes.stream())
                .sorted(Comparator.comparing(Trouble::kind))
                .forEach(trouble -> data.add(view(call, trouble)));
        return view;
    }

    private ObjectNode view(Call call, Trouble trouble) {
        Trouble.Extent extent = trouble.extent();
        return Json.object()
                .put("id", isMasked(call, trouble) ? trouble.idWithoutCause() : trouble.id())
                .put("kind", trouble.kind().label())
                .put("title", trouble.title())
                .put("bridge", trouble.place().bridge())
                .put("destination", trouble.place().destination())
                .put("node", trouble.place().node())
                .put("count", extent.count())
                .put("exact", extent.exact())
                .put("since", time(extent.since()))
                .put("last_at", time(extent.lastAt()))
                .put("last_error", lastError(call, trouble))
                .put("last_reply", isMasked(call, trouble) ? null : extent.lastReply())
                .put("event_id", extent.event() == null ? null : Ids.eventText(extent.event()))
                .put("next_attempt_at", time(trouble.nextAttemptAt()))
                .set("search", search(call, trouble));
    }

    /** The terms that find what it counts. */
    private static @Nullable ObjectNode search(Call call, Trouble trouble) {
        Trouble.Place place = trouble.place();
        Trouble.Extent extent = trouble.extent();
        if (place.bridge() == null || extent.count() == null || trouble.kind() == Trouble.Kind.REQUESTS_NOT_KEPT) {
            return null;
        }
        ObjectNode search = Json.object().put("bridge", place.bridge());
        if (place.destination() != null) {
            search.put("destination", place.destination());
        }
        switch (trouble.kind()) {
            case REQUESTS_REJECTED ->
                search.put("status", EventStatus.REJECTED.label())
                        .put(
                                "from",
                                time(
                                        extent.exact()
                                                ? extent.since()
                                                : Instant.now()
                                                        .minus(Causes.REJECTED_WITHIN)
                                                        .truncatedTo(ChronoUnit.HOURS)));
            case DELIVERIES_FAILED -> search.put("delivery_status", DeliveryStatus.FAILED.label());
            default -> search.put("delivery_status", DeliveryStatus.PENDING.label());
        }
        Cause cause = trouble.cause();
        return cause == null || (cause.quotesAnError() && call.masks().concern(place.bridge()))
                ? search
                : search.put("cause", cause.text());
    }

    private static boolean isMasked(Call call, Trouble trouble) {
        UUID event = trouble.extent().event();
        String bridge = trouble.place().bridge();
        return event != null
                && bridge != null
                && !call.masks().of(new BridgeKey(call.tenant(), bridge), event).isEmpty();
    }

    /** An error that an event met may quote it. */
    private static @Nullable String lastError(Call call, Trouble trouble) {
        String error = trouble.extent().lastError();
        if (error == null || !isMasked(call, trouble)) {
            return error;
        }
        return trouble.kind() == Trouble.Kind.REQUESTS_REJECTED
                ? SafeReasons.ofRequest(error)
                : SafeReasons.ofDelivery(error);
    }

    private static @Nullable String time(@Nullable Instant moment) {
        return moment == null ? null : Times.format(moment);
    }
}
