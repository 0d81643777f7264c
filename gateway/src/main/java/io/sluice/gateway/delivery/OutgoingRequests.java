package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.store.Delivery;
import io.sluice.router.Json;
import io.sluice.router.view.CloudEventForm;
import io.vertx.core.MultiMap;
import io.vertx.core.http.HttpHeaders;
import java.time.Instant;

/** Makes the request that a destination is sent for an event. */
final class OutgoingRequests {
    private OutgoingRequests() {}

    static boolean readsBody(HttpTarget target) {
        return target.format() != HttpTarget.Format.RAW || target.signer() != null;
    }

    static OutgoingRequest build(Delivery delivery, HttpTarget target, Config config) {
        Message message = delivery.event().message();
        MultiMap headers = HttpHeaders.headers();
        String method = "POST";
        byte[] body;
        if (target.format() == HttpTarget.Format.RAW) {
            method = message.method();
            body = message.body();
            ForwardedHeaders.of(message).forEach(line -> headers.add(line.getKey(), line.getValue()));
        } else {
            boolean envelope = target.format() == HttpTarget.Format.ENVELOPE;
            body = Json.bytes(envelope ? Envelope.of(delivery, config) : CloudEventBody.of(delivery.event(), config));
            headers.set(HttpHeaders.CONTENT_TYPE, envelope ? "application/json" : CloudEventForm.MEDIA_TYPE)
                    .set(HttpHeaders.USER_AGENT, "Sluice");
        }
        target.headers().forEach(headers::set);
        String deliveryId = Ids.deliveryText(delivery.id());
        if (target.signer() != null) {
            headers.names().stream()
                    .filter(name -> name.regionMatches(true, 0, "webhook-", 0, 8)
                            && !target.headers().containsKey(name))
                    .toList()
                    .forEach(headers::remove);
            target.signer().headers(deliveryId, Instant.now(), body).forEach(headers::set);
        }
        headers.set("Sluice-Event-Id", Ids.eventText(delivery.event().id()))
                .set("Sluice-Delivery-Id", deliveryId)
                .set("Sluice-Attempt", Integer.toString(delivery.attempts() + 1))
                .set("Content-Length", Integer.toString(body.length));
        return new OutgoingRequest(
                method, RequestTargets.of(target.url(), target.forwardPath() ? message : null), headers, body);
    }
}
