package io.sluice.gateway.feature.bridges;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.BridgeViews;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.api.ItemViews;
import io.sluice.gateway.api.Values;
import io.sluice.gateway.catalog.BridgeDraft;
import io.sluice.gateway.catalog.BridgeEntry;
import io.sluice.gateway.catalog.BridgePlans;
import io.sluice.gateway.catalog.Catalog;
import io.sluice.gateway.catalog.CatalogView;
import io.sluice.gateway.catalog.Edit;
import io.sluice.gateway.catalog.EditRefused;
import io.sluice.gateway.catalog.Export;
import io.sluice.gateway.catalog.Item;
import io.sluice.gateway.catalog.Rotation;
import io.sluice.gateway.catalog.StoredBridge;
import io.sluice.gateway.platform.http.Problem;
import io.sluice.gateway.platform.support.Times;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;
import java.time.Instant;

/** /bridges. */
record BridgeRoutes(Catalog catalog, BridgeViews views) {
    private static final Duration DEFAULT_GRACE = Duration.ofHours(24);
    private static final Duration LONGEST_GRACE = Duration.ofDays(365);

    void mount(Api api) {
        api.get("/bridges", this::list);
        api.create("/bridges", (call, body) -> {
            call.audit().created(body.tree().path("name").asText());
            return created(call, plans(call).create(body.tree()));
        });
        api.ask("/bridges/validate", (call, body) -> call.blocking(() -> validate(call, body.tree())));
        api.get("/bridges/:name", call -> {
            call.allowOnly();
            return Future.succeededFuture(
                    view(call, plans(call).find(catalog.snapshot(), call.name()), Edit.Revealed.NOTHING));
        });
        api.put("/bridges/:name", (call, body) -> make(call, plans(call).replace(call.name(), body.tree())));
        api.delete(
                "/bridges/:name",
                call -> catalog.make(
                        plans(call).delete(call.name()), call.audit().rider()));
        api.post("/bridges/:name/activate", call -> make(call, plans(call).activate(call.name(), true)));
        api.post("/bridges/:name/deactivate", call -> make(call, plans(call).activate(call.name(), false)));
        api.post("/bridges/:name/destinations/:destination/pause", call -> pause(call, true));
        api.post("/bridges/:name/destinations/:destination/resume", call -> pause(call, false));
        api.create("/bridges/:name/duplicate", this::duplicate);
        api.postOnce("/bridges/:name/rotate-secret", this::rotate);
        api.get("/bridges/:name/old-secrets", this::oldSecrets);
        api.raw(HttpMethod.GET, "/bridges/:name/export", this::export);
    }

    private Future<ObjectNode> list(Call call) {
        String base = views.baseUrl(call);
        return ItemViews.page(
                call,
                () -> catalog.snapshot().bridges(call.tenant()),
                entry ->
                        ItemViews.Position.of(entry.item(), entry.bridge().key().name()),
                entry -> BridgeViews.view(base, entry, Edit.Revealed.NOTHING));
    }

    private Future<ObjectNode> pause(Call call, boolean paused) {
        call.allowOnly();
        return make(call, plans(call).pause(call.name(), call.context().pathParam("destination"), paused));
    }

    private Future<ObjectNode> oldSecrets(Call call) {
        call.allowOnly();
        Item item = plans(call).find(catalog.snapshot(), call.name()).item();
        ObjectNode view = Json.object();
        ArrayNode data = view.putArray("data");
        if (item != null) {
            StoredBridge.of(item)
                    .graceEnds(Instant.now())
                    .forEach((key, until) ->
                            data.addObject().put("credential", key).put("valid_until", Times.format(until)));
        }
        return Future.succeededFuture(view);
    }

    private Future<ObjectNode> duplicate(Call call, Fields body) {
        body.allowOnly("name", "active");
        return created(
                call, plans(call).duplicate(call.name(), body.optional("name", text -> text), body.flag("active")));
    }

    private Future<ObjectNode> rotate(Call call, Fields body) {
        body.allowOnly("grace", "secret", "credential");
        Instant until =
                Instant.now().plus(body.get("grace", Values.duration(Duration.ZERO, LONGEST_GRACE), DEFAULT_GRACE));
        Rotation rotation =
                new Rotation(body.optional("credential", text -> text), body.optional("secret", text -> text), until);
        return make(call, plans(call).rotate(call.name(), rotation))
                .map(view -> view.put("previous_valid_until", Times.format(until)));
    }

    private ObjectNode validate(Call call, ObjectNode given) {
        CatalogView now = catalog.snapshot();
        ObjectNode result = Json.object().put("valid", true);
        ArrayNode errors = result.putArray("errors");
        ArrayNode warnings = result.putArray("warnings");
        try {
            BridgeDraft draft = BridgeDraft.of(now, call.tenant(), given, null);
            draft.reading()
                    .warnings()
                    .forEach(warning -> warnings.add(new Problem.Fault(warning.key(), warning.message()).json()));
            plans(call).check(now, draft.bridge());
        } catch (EditRefused refused) {
            refused.problem().errors().forEach(fault -> errors.add(fault.json()));
            result.put("valid", false);
        }
        return result;
    }

    private Future<?> export(Call call) {
        call.allowOnly();
        CatalogView now = catalog.snapshot();
        BridgeEntry entry = plans(call).find(now, call.name());
        return call.blocking(() -> Export.yaml(now, entry))
                .compose(yaml -> call.context()
                        .response()
                        .putHeader(HttpHeaders.CONTENT_TYPE, "application/yaml")
                        .end(yaml));
    }

    private Future<ObjectNode> created(Call call, Edit.Plan plan) {
        return make(call, plan)
                .onSuccess(made -> call.putHeader(
                        HttpHeaders.LOCATION,
                        Api.PREFIX + "/bridges/" + made.path("name").asText()));
    }

    private Future<ObjectNode> make(Call call, Edit.Plan plan) {
        return catalog.make(plan, call.audit().rider())
                .map(made -> view(
                        call,
                        requireNonNull(
                                made.snapshot().bridge(made.change().key().bridge())),
                        made.change().revealed()));
    }

    private ObjectNode view(Call call, BridgeEntry entry, Edit.Revealed revealed) {
        call.putHeader(HttpHeaders.ETAG, entry.etag());
        return BridgeViews.view(views.baseUrl(call), entry, revealed);
    }

    private static BridgePlans plans(Call call) {
        return new BridgePlans(call.tenant(), call.caller().isOperator(), call.ifMatch());
    }
}
