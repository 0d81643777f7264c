package io.sluice.gateway.delivery;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.action.ActionCall;
import io.sluice.gateway.config.ActionTarget;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.Transform;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.fair.ParseMemory;
import io.sluice.router.transform.FieldMapping;
import io.sluice.router.view.Body;
import java.util.List;
import java.util.function.Supplier;

/** Makes an action's call of a shaped event. */
final class ActionInputs {
    private ActionInputs() {}

    static RequestMaker.Made make(
            Parcel parcel, Shaped shaped, Destination destination, ActionTarget target, Config config) {
        Event event = parcel.event();
        Trace trace = new Trace(event.message(), target, null);
        if (!(shaped instanceof Shaped.Done done)) {
            return new RequestMaker.Made(
                    shaped, null, trace.mask(requireNonNull(shaped.reason())), trace.json(shaped.logs()), 0);
        }
        boolean asStored = destination.shape().changesNothing();
        Supplier<Body> stored = () -> Shaping.sourceOf(event, config)
                .bodyOf(event.message(), config.server().maxBody());
        Body body = asStored
                ? stored.get()
                : done.message().readableBody(config.server().maxBody());
        String misfit = body.tree().isMissingNode()
                ? requireNonNullElse(body.problem(), "the body is empty")
                : target.action().input().misfit(body.tree());
        if (misfit != null) {
            String reason = "the input does not fit " + target + ": " + misfit;
            return new RequestMaker.Made(
                    new Shaped.Failed(reason, shaped.logs()),
                    null,
                    trace.mask(reason),
                    trace.ofAction(done.message().body(), shaped.logs()),
                    0);
        }
        DestinationKey key = destination.key();
        ActionCall call = new ActionCall(
                target.settings(),
                target.trusted(),
                body.tree(),
                destination.shape().transform() instanceof Transform.Selection selection
                                && selection.selector() instanceof FieldMapping mapping
                        ? mapping.names()
                        : List.of(),
                asStored ? body::tree : () -> stored.get().tree(),
                event.message().heavy() || done.message().heavy(),
                key.bridge().tenant(),
                key.bridge().name(),
                key.name(),
                Ids.eventText(event.id()),
                event.originalId(),
                Ids.deliveryText(parcel.deliveryId()),
                parcel.attempt(),
                destination.timeout());
        return new RequestMaker.Made(
                shaped,
                new Outgoing.ToAction(call, target),
                null,
                asStored ? null : trace.ofAction(done.message().body(), shaped.logs()),
                ParseMemory.treeBytes(body.inflated()));
    }
}
