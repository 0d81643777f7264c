package io.sluice.gateway.admin.tools;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.explain.Explanations;
import io.sluice.gateway.ingest.Decision;
import io.sluice.router.Json;
import io.sluice.router.filter.Filter;
import io.sluice.router.route.Criteria;
import io.sluice.router.route.Ruling;
import io.sluice.router.schema.JsonSchema;
import io.sluice.router.view.EventView;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A dry run's account of one event. It evaluates rules, so keep it off the event loops. */
final class DecisionViews {
    private DecisionViews() {}

    static ObjectNode of(Decision decision, @Nullable String reason) {
        Bridge bridge = decision.bridge();
        EventView event = decision.event().view(decision.body());
        ObjectNode view = Json.object()
                .putNull("id")
                .put("status", decision.status().label())
                .put("reason", reason)
                .put("event_type", decision.event().type())
                .put("idempotency_key", decision.event().idempotencyKey());
        view.set("schema", bridge.source().schema() == null ? null : schema(decision.schema()));
        view.set("filters", filters(bridge.routing().filter(), event));
        ArrayNode destinations = view.putArray("destinations");
        for (int i = 0; i < bridge.destinations().size(); i++) {
            Destination destination = bridge.destinations().get(i);
            Criteria criteria = destination.matching().criteria();
            ObjectNode one = destinations
                    .addObject()
                    .put("name", destination.key().name())
                    .put("match", decision.rulings().matched(i))
                    .put("reason", decision.stops().reason(i));
            one.set("filters", filters(criteria.filter(), event));
            one.set(
                    "schema",
                    criteria.schema() == null
                            ? null
                            : schema(Ruling.of(criteria.schema(), criteria.schemaRoot(), event)));
            one.putNull("request");
        }
        return view;
    }

    private static ObjectNode schema(Ruling ruling) {
        List<JsonSchema.Violation> violations = List.of();
        if (ruling instanceof Ruling.Invalid invalid) {
            violations = invalid.violations();
        } else if (ruling instanceof Ruling.Failed failed) {
            violations = List.of(new JsonSchema.Violation("", failed.why()));
        }
        return Json.object().put("valid", ruling.matched()).set("errors", Explanations.json(violations));
    }

    private static ObjectNode filters(Filter filter, EventView event) {
        try {
            return Explanations.json(filter.explain(event));
        } catch (RuntimeException | StackOverflowError e) {
            return Json.object().put("match", false).put("error", Ruling.failure("filters", e));
        }
    }
}
