package io.sluice.gateway.feature.workbench;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Access;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.api.Shows;
import io.sluice.gateway.catalog.BridgeDraft;
import io.sluice.gateway.catalog.Catalog;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.workbench.preview.Candidate;
import io.sluice.gateway.model.EventStatus;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.pipeline.intake.Intake;
import io.sluice.gateway.pipeline.intake.Outcome;
import io.sluice.gateway.pipeline.intake.RoutingDryRun;
import io.sluice.gateway.pipeline.intake.Submission;
import io.sluice.gateway.pipeline.shape.DryRun;
import io.sluice.gateway.platform.fair.Owner;
import io.sluice.gateway.platform.fair.Workers;
import io.sluice.router.Json;
import io.vertx.core.Future;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;

/** /bridges/{name}/test. */
record BridgeTestRoutes(Supplier<Config> config, Catalog catalog, Workers workers, Intake intake, DryRun dryRun) {

    void mount(Api api) {
        Api.BodyHandler delivering = api.once(this::test);
        api.showing(Shows.MASKED_EVENTS)
                .ask(
                        "/bridges/:name/test",
                        (call, fields) ->
                                fields.flag("deliver") ? delivering.handle(call, fields) : test(call, fields));
    }

    private Future<ObjectNode> test(Call call, Fields fields) {
        Config snapshot = config.get();
        if (!fields.has("bridge")) {
            return run(call, fields, call.bridge(snapshot), snapshot);
        }
        if (fields.flag("deliver")) {
            throw fields.invalid("deliver", "cannot be used with bridge: only a saved bridge can deliver");
        }
        // The name need not exist yet, since an editor tries a new bridge too.
        return Candidate.read(call, catalog, fields)
                .map(BridgeDraft::bridge)
                .compose(candidate -> run(call, fields, candidate, snapshot.withOnly(candidate)));
    }

    private Future<ObjectNode> run(Call call, Fields fields, Bridge bridge, Config snapshot) {
        fields.allowOnly("body", "headers", "query", "path", "method", "deliver", "bridge");
        boolean deliver = fields.flag("deliver");
        if (deliver) {
            call.require(Access.CHANGE);
        }
        String caller = call.context().request().remoteAddress().hostAddress();
        Owner owner = Owner.of(bridge.key());
        UUID now = Ids.newEvent();
        // The saved mask, whatever a draft says: a viewer gets the same result as for the stored event.
        return workers.forApi(owner, () -> call.masks().apply(bridge.key(), now, SampleMessages.read(fields)))
                .compose(sample -> workers.forApi(
                                owner,
                                () -> workers.applyRules(
                                        owner,
                                        sample.message(),
                                        snapshot.server().maxBody(),
                                        () -> new RoutingDryRun(snapshot, bridge, sample.message(), caller)))
                        .compose(routing -> new DryRunReport(call, dryRun, routing, snapshot)
                                .events()
                                .compose(views -> (deliver
                                                ? call.audit().first().compose(audited -> deliver(routing, views))
                                                : Future.<Void>succeededFuture())
                                        .map(done -> answer(routing, views))))
                        .map(answer -> call.masks().label(answer, bridge.key(), now, sample)));
    }

    private Future<Void> deliver(RoutingDryRun routing, List<ObjectNode> views) {
        Submission submission = routing.submission();
        if (submission == null || submission.isEmpty()) {
            return Future.succeededFuture();
        }
        return intake.submit(submission).map(stored -> {
            for (int i = 0; i < Math.min(stored.size(), views.size()); i++) {
                views.get(i)
                        .put("id", Ids.eventText(stored.get(i).id()))
                        .put("status", stored.get(i).status().label());
            }
            return null;
        });
    }

    private static ObjectNode answer(RoutingDryRun routing, List<ObjectNode> views) {
        Outcome.Refused refusal = routing.refusal();
        if (refusal != null && views.isEmpty()) {
            return Json.object()
                    .putNull("id")
                    .put("status", EventStatus.REJECTED.label())
                    .put("reason", refusal.detail());
        }
        if (!routing.isBatch()) {
            return views.get(0);
        }
        ObjectNode batch = Json.object()
                .put("status", EventStatus.ACCEPTED.label())
                .put("count", routing.decisions().size());
        batch.putArray("events").addAll(views);
        return batch;
    }
}
