package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Bridges;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Message;
import io.sluice.router.view.Body;
import io.sluice.verifiers.Credentials;
import io.sluice.verifiers.WebhookRequest;
import io.vertx.core.http.HttpServerRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.UUID;

/**
 * A request that names a bridge, as it came: its credentials are still in it.
 *
 * @param id of the event that it will become
 */
record Arrival(UUID id, Config config, Bridge bridge, Message message, String clientAddress) {

    static Arrival of(HttpServerRequest request, Config config, Bridges.Match match, byte[] body) {
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        request.headers().forEach((name, value) -> headers.add(Map.entry(name, value)));
        Message message = new Message(
                request.method().name(), match.path(), requireNonNullElse(request.query(), ""), headers, body);
        String client = config.server()
                .trustedProxies()
                .clientAddress(
                        request.remoteAddress().hostAddress(), request.headers().getAll("X-Forwarded-For"));
        return new Arrival(Ids.newEvent(), config, match.bridge(), message, client);
    }

    /** What may be stored. A credential's header stays, masked, so that an operator can see that it was sent. */
    Message withoutCredentials() {
        Credentials credentials = bridge.source().credentials();
        return new Message(
                message.method(),
                credentials.removeFromPath(message.path()),
                credentials.removeFromQuery(message.query()),
                Masking.headers(
                        message.headers(),
                        name -> credentials.isHeader(name)
                                || name.equalsIgnoreCase("Cookie")
                                || name.equalsIgnoreCase("Proxy-Authorization")),
                message.body());
    }

    WebhookRequest forVerifier(Body body) {
        return WebhookRequest.builder()
                .method(message.method())
                .path(message.path())
                .query(message.query())
                .headers(message.headers())
                .body(message.body())
                .clientAddress(clientAddress)
                .parsedBody(body::tree)
                .inflatedBody(body::inflated)
                .build();
    }
}
