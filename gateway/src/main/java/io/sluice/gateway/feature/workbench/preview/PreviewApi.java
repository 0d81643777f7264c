package io.sluice.gateway.feature.workbench.preview;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Access;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.api.Shows;
import io.sluice.gateway.api.TenantSlots;
import io.sluice.gateway.api.Values;
import io.sluice.gateway.catalog.Catalog;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.pipeline.shape.DryRun;
import io.sluice.gateway.platform.http.Problem;
import io.sluice.gateway.platform.postgres.Databases;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** /bridges/{name}/preview. For one verticle. */
public final class PreviewApi {
    private final Supplier<Config> config;
    private final Catalog catalog;
    private final Previews previews;
    private final TenantSlots slots = new TenantSlots(4, 2, new Problem(429, "Too many previews are running.", 2));

    public PreviewApi(Vertx vertx, Supplier<Config> config, Catalog catalog, Databases databases, DryRun dryRun) {
        this.config = config;
        this.catalog = catalog;
        previews = new Previews(vertx, databases.forQueries("preview", 1, Duration.ofSeconds(10)), dryRun);
    }

    public void mount(Api api) {
        api.showing(Shows.MASKED_EVENTS).ask("/bridges/:name/preview", this::preview);
    }

    private Future<ObjectNode> preview(Call call, Fields body) {
        Config snapshot = config.get();
        Bridge current = call.bridge(snapshot);
        Fields fields = wrapped(body);
        fields.allowOnly("bridge", "transformations", "limit");
        int limit = fields.get("limit", Values.integer(1, Previews.MOST_EVENTS), Previews.DEFAULT_EVENTS);
        boolean viewer = !call.caller().may(Access.CHANGE);
        return slots.run(
                call.tenant(),
                () -> Candidate.read(call, catalog, fields)
                        .compose(candidate -> call.audit().first().map(candidate))
                        .compose(candidate -> previews.run(new Previews.Request(
                                snapshot,
                                current,
                                candidate.bridge(),
                                candidate.renames().newNames(),
                                limit,
                                viewer,
                                call.masks(),
                                call.context().response()::closed))));
    }

    /** A definition may be the whole body, with or without a limit among its keys. */
    private static Fields wrapped(Fields body) {
        if (body.json().has("bridge")
                || Stream.of("name", "source", "destinations").noneMatch(body::has)) {
            return body;
        }
        ObjectNode definition = body.json().deepCopy();
        ObjectNode request = Json.object().set("limit", definition.remove("limit"));
        return new Fields(request.set("bridge", definition), "");
    }
}
