package io.sluice.gateway.delivery;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.ActionTarget;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.support.HeavyWork;
import io.vertx.core.Future;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Makes what a destination is sent for an event, for a delivery and for a dry run alike. */
final class RequestMaker {
    /**
     * @param request null when the shaping left nothing to send
     * @param reason why there is no request, fit to be shown
     * @param trace null for a request that is the event as it is stored
     */
    record Made(
            Shaped shaped,
            @Nullable Outgoing request,
            @Nullable String reason,
            @Nullable ObjectNode trace) {}

    private final Shaper shaper;
    private final HeavyWork heavyWork;

    RequestMaker(Shaper shaper, HeavyWork heavyWork) {
        this.shaper = shaper;
        this.heavyWork = heavyWork;
    }

    Future<Made> make(Parcel parcel, Destination destination, Config config) {
        return destination.target() instanceof ActionTarget action
                ? makeCall(parcel, destination, action, config)
                : makeRequest(parcel, destination, (HttpTarget) destination.target(), config);
    }

    private Future<Made> makeCall(Parcel parcel, Destination destination, ActionTarget target, Config config) {
        Message original = parcel.event().message();
        Future<Shaped> shaping = destination.shape().changesNothing()
                ? Future.succeededFuture(new Shaped.Done(original, List.of()))
                : shaper.shape(parcel.event(), destination.shape(), null, config);
        return shaping.compose(shaped -> heavyWork.run(
                shaped instanceof Shaped.Done done && done.message().heavy(),
                () -> ActionInputs.make(parcel, shaped, destination, target, config)));
    }

    private Future<Made> makeRequest(Parcel parcel, Destination destination, HttpTarget target, Config config) {
        Message original = parcel.event().message();
        if (destination.shape().changesNothing() && target.chat() == null) {
            return heavyWork.run(
                    OutgoingRequests.readsBody(target) && original.heavy(),
                    () -> finish(parcel, new Shaped.Done(original, List.of()), target, config));
        }
        return shaper.shape(parcel.event(), destination.shape(), target.chat(), config)
                .compose(shaped -> heavyWork.run(
                        shaped instanceof Shaped.Done done
                                && OutgoingRequests.readsBody(target)
                                && (original.heavy() || done.message().heavy()),
                        () -> finish(parcel, shaped, target, config)));
    }

    private static Made finish(Parcel parcel, Shaped shaped, HttpTarget target, Config config) {
        OutgoingRequest request = shaped instanceof Shaped.Done done
                ? OutgoingRequests.build(parcel, done.message(), target, config)
                : null;
        Outgoing outgoing = request == null ? null : new Outgoing.ToHttp(request, target);
        if (request != null && request.verbatim()) {
            return new Made(shaped, outgoing, null, null);
        }
        Trace trace = new Trace(parcel.event().message(), target, request);
        String reason = shaped.reason();
        return new Made(shaped, outgoing, reason == null ? null : trace.mask(reason), trace.json(shaped.logs()));
    }
}
