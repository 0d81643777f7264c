package io.sluice.gateway.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.node.TextNode;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.Shape;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.script.Scripts;
import io.sluice.gateway.support.HeavyWork;
import io.sluice.router.Json;
import io.sluice.router.view.Body;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Shows what would be sent, by the code that sends it. It stores and sends nothing. For one verticle. */
public final class DryRun {
    private final Shaper shaper;
    private final HeavyWork heavyWork;
    private final RequestMaker maker;

    public DryRun(Vertx vertx, Scripts scripts) {
        heavyWork = new HeavyWork(vertx);
        shaper = new Shaper(vertx, heavyWork, scripts);
        maker = new RequestMaker(shaper, heavyWork);
    }

    /**
     * A destination's request for an event, with credentials masked: {@code {request, logs, skipped, error}}. The
     * request is {@code {method, url, headers, body, body_truncated, size}}, or null when there would be none.
     */
    public Future<ObjectNode> request(Event event, Destination destination, Config config) {
        return maker.make(new Parcel(event, Ids.delivery(event.id(), 1), 1), destination, config)
                .map(made -> withOutcome(
                        made.trace() != null
                                ? made.trace()
                                : new Trace(event.message(), destination.target(), made.request()).json(List.of()),
                        made.shaped(),
                        made.reason()));
    }

    /** What a transform and a template make of an event: {@code {body, headers, query, path, logs, skipped, error}}. */
    public Future<ObjectNode> shape(Event event, Shape shape, Config config) {
        return shaper.shape(event, shape, null, config)
                .compose(shaped -> heavyWork.run(true, () -> {
                    ObjectNode result = shaped instanceof Shaped.Done done
                            ? ScriptRequests.of(done.message(), shownBody(done.message(), config))
                            : Json.object()
                                    .putNull("body")
                                    .putNull("headers")
                                    .putNull("query")
                                    .putNull("path");
                    ArrayNode logs = result.putArray("logs");
                    shaped.logs().forEach(logs::add);
                    return withOutcome(result, shaped, shaped.reason());
                }));
    }

    private static JsonNode shownBody(Message message, Config config) {
        Body body = message.readableBody(config.server().maxBody());
        return body.tree().isMissingNode() ? TextNode.valueOf(new String(message.body(), UTF_8)) : body.tree();
    }

    private static ObjectNode withOutcome(ObjectNode result, Shaped shaped, @Nullable String reason) {
        boolean skipped = shaped instanceof Shaped.Skipped;
        return result.put("skipped", skipped).put("error", skipped ? null : reason);
    }
}
