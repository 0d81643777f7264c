package io.sluice.gateway.admin.tools;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.admin.preview.Candidate;
import io.sluice.gateway.api.Access;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.delivery.DryRun;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.ingest.Decision;
import io.sluice.gateway.ingest.Rehearsal;
import io.sluice.gateway.preview.StandIns;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** /bridges/{name}/test. */
record BridgeTestRoutes(NodeParts node, DryRun dryRun) {
    /** Of a batch. Each may run a script for every destination. */
    private static final int MAX_EVENTS_SHOWN = 20;

    private static final String SIGNATURE = "webhook-signature";

    void mount(Api api) {
        api.ask("/bridges/:name/test", call -> call.body().compose(fields -> test(call, fields)));
    }

    private Future<ObjectNode> test(Call call, Fields fields) {
        Config snapshot = node.config().get();
        if (!fields.has("bridge")) {
            return test(call, fields, call.bridge(snapshot), snapshot);
        }
        if (fields.flag("deliver")) {
            throw fields.invalid("deliver", "does not go with bridge: only a bridge that is saved delivers");
        }
        // The name need not exist yet, since an editor tries a new bridge too.
        return Candidate.read(node, new BridgeKey(call.tenant(), call.context().pathParam("name")), fields)
                .compose(candidate -> test(call, fields, candidate, snapshot.withOnly(candidate)));
    }

    private Future<ObjectNode> test(Call call, Fields fields, Bridge bridge, Config snapshot) {
        fields.allowOnly("body", "headers", "query", "path", "method", "deliver", "bridge");
        boolean deliver = fields.flag("deliver");
        if (deliver) {
            call.require(Access.CHANGE);
        }
        String caller = call.context().request().remoteAddress().hostAddress();
        Vertx vertx = call.context().vertx();
        return vertx.executeBlocking(() -> new Rehearsal(snapshot, bridge, SampleMessages.read(fields), caller), false)
                .compose(rehearsal -> vertx.executeBlocking(() -> views(rehearsal), false)
                        .compose(views -> addRequests(rehearsal, views, snapshot)
                                .compose(done -> deliver ? deliver(rehearsal, views) : Future.<Void>succeededFuture())
                                .map(done -> answer(rehearsal, views))))
                .map(answer -> call.caller().may(Access.CHANGE) ? answer : withoutSignatures(answer));
    }

    /** With one, a viewer could pass off a body of its own choosing as a delivery. */
    private static ObjectNode withoutSignatures(ObjectNode answer) {
        for (JsonNode request : answer.findValues("request")) {
            if (request.get("headers") instanceof ObjectNode headers && headers.has(SIGNATURE)) {
                headers.put(SIGNATURE, Masking.MASK);
            }
        }
        return answer;
    }

    /** Of a request that would be refused, only the event at fault, if one is. */
    private static List<ObjectNode> views(Rehearsal rehearsal) {
        List<Decision> decisions = rehearsal.decisions();
        return IntStream.range(0, decisions.size())
                .filter(i -> rehearsal.refusal() == null || decisions.get(i).status() == EventStatus.REJECTED)
                .limit(MAX_EVENTS_SHOWN)
                .mapToObj(i -> DecisionViews.of(decisions.get(i), rehearsal.reason(i)))
                .toList();
    }

    /** One at a time, so that a dry run takes little from real deliveries. */
    private Future<Void> addRequests(Rehearsal rehearsal, List<ObjectNode> views, Config snapshot) {
        Future<Void> done = Future.succeededFuture();
        for (int i = 0; rehearsal.refusal() == null && i < views.size(); i++) {
            Decision decision = rehearsal.decisions().get(i);
            List<Destination> destinations = decision.bridge().destinations();
            for (int j = 0; j < destinations.size(); j++) {
                Destination destination = destinations.get(j);
                ObjectNode view = (ObjectNode) views.get(i).path("destinations").get(j);
                if (decision.rulings().matched(j)) {
                    done = done.compose(previous -> nextTurn())
                            .compose(turn -> dryRun.request(decision.event(), destination, snapshot))
                            .map(made -> view.<ObjectNode>setAll(withoutStandIns(made)))
                            .mapEmpty();
                }
            }
        }
        return done;
    }

    private static ObjectNode withoutStandIns(ObjectNode made) {
        if (made.get("request") instanceof ObjectNode request) {
            Stream.of("url", "body")
                    .forEach(part ->
                            request.put(part, StandIns.masked(request.path(part).asText())));
        }
        return made;
    }

    /** Keeps a long chain of steps that end at once off the stack, and lets other calls in between. */
    private static Future<Void> nextTurn() {
        return Future.future(turn -> Vertx.currentContext().runOnContext(ignored -> turn.complete()));
    }

    private Future<Void> deliver(Rehearsal rehearsal, List<ObjectNode> views) {
        return node.store()
                .apply(rehearsal)
                .map(stored -> {
                    for (int i = 0; i < Math.min(stored.size(), views.size()); i++) {
                        views.get(i)
                                .put("id", Ids.eventText(stored.get(i).id()))
                                .put("status", stored.get(i).status().label());
                    }
                    return views;
                })
                .mapEmpty();
    }

    private static ObjectNode answer(Rehearsal rehearsal, List<ObjectNode> views) {
        Problem refusal = rehearsal.refusal();
        if (refusal != null && views.isEmpty()) {
            return Json.object()
                    .putNull("id")
                    .put("status", EventStatus.REJECTED.label())
                    .put("reason", refusal.detail());
        }
        if (!rehearsal.isBatch()) {
            return views.get(0);
        }
        ObjectNode batch = Json.object()
                .put("status", EventStatus.ACCEPTED.label())
                .put("count", rehearsal.decisions().size());
        batch.putArray("events").addAll(views);
        return batch;
    }
}
