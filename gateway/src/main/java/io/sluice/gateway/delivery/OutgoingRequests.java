package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Message;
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

    /** @param message the event's own, or what a transform or template made of it */
    static OutgoingRequest build(Parcel parcel, Message message, HttpTarget target, Config config) {
        Message original = parcel.event().message();
        boolean reshaped = message.body() != original.body();
        MultiMap headers = HttpHeaders.headers();
        String method = "POST";
        byte[] body;
        if (target.format() == HttpTarget.Format.RAW) {
            boolean bodiless =
                    message.method().equals("GET") || message.method().equals("HEAD");
            method = reshaped && bodiless ? "POST" : message.method();
            body = message.body();
            ForwardedHeaders.of(message).forEach(line -> headers.add(line.getKey(), line.getValue()));
        } else {
            boolean envelope = target.format() == HttpTarget.Format.ENVELOPE;
            body = Json.bytes(
                    envelope
                            ? Envelope.of(parcel, reshaped ? message : null, config)
                            : CloudEventBody.of(parcel.event(), reshaped ? message : null, config));
            headers.set(HttpHeaders.CONTENT_TYPE, envelope ? "application/json" : CloudEventForm.MEDIA_TYPE)
                    .set(HttpHeaders.USER_AGENT, "Sluice");
        }
        target.headers().forEach(headers::set);
        String deliveryId = Ids.deliveryText(parcel.deliveryId());
        if (target.signer() != null) {
            headers.names().stream()
                    .filter(name -> name.regionMatches(true, 0, "webhook-", 0, 8)
                            && !target.headers().containsKey(name))
                    .toList()
                    .forEach(headers::remove);
            target.signer().headers(deliveryId, Instant.now(), body).forEach(headers::set);
        }
        headers.set("Sluice-Event-Id", Ids.eventText(parcel.event().id()))
                .set("Sluice-Delivery-Id", deliveryId)
                .set("Sluice-Attempt", Integer.toString(parcel.attempt()))
                .set("Content-Length", Integer.toString(body.length));
        // A script that changes the path or the query means it to be used, forward_path or not.
        boolean http = target.chat() == null;
        boolean withPath = target.forwardPath() || (http && !message.path().equals(original.path()));
        boolean withQuery = target.forwardPath() || (http && !message.query().equals(original.query()));
        return new OutgoingRequest(
                method,
                RequestTargets.of(target.url(), withPath ? message.path() : "", withQuery ? message.query() : ""),
                headers,
                body,
                body == original.body());
    }
}
