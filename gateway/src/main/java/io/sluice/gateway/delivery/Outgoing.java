package io.sluice.gateway.delivery;

import io.sluice.gateway.action.ActionCall;
import io.sluice.gateway.config.ActionTarget;
import io.sluice.gateway.config.HttpTarget;

/** What is ready to be handed to a destination. */
sealed interface Outgoing {
    record ToHttp(OutgoingRequest request, HttpTarget target) implements Outgoing {}

    record ToAction(ActionCall call, ActionTarget target) implements Outgoing {}
}
