package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Bridges;
import io.sluice.gateway.config.Config;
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
 * A request that names a bridge, as it came: its credentials are still in it. One thread at a time may use it.
 *
 * @param id of the event that it will become
 * @param request the message as verifiers see it, which shares the body's parse
 */
record Arrival(UUID id, Config config, Bridge bridge, Message message, Body body, WebhookRequest request) {

    static Arrival of(UUID id, HttpServerRequest request, Config config, Bridges.Match match, byte[] bytes) {
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        request.headers().forEach((name, value) -> headers.add(Map.entry(name, value)));
        Message message = new Message(
                request.method().name(), match.path(), requireNonNullElse(request.query(), ""), headers, bytes);
        Body body = message.readableBody(config.server().maxBody());
        List<String> urls = PublicUrls.of(request, config.server());
        WebhookRequest forVerifiers = WebhookRequest.builder()
                .method(message.method())
                .url(urls.get(0))
                .otherUrls(urls.subList(1, urls.size()))
                .path(message.path())
                .query(message.query())
                .headers(headers)
                .body(bytes)
                .clientAddress(config.server()
                        .trustedProxies()
                        .clientAddress(
                                request.remoteAddress().hostAddress(),
                                request.headers().getAll("X-Forwarded-For")))
                .parsedBody(body::tree)
                .inflatedBody(body::inflated)
                .build();
        return new Arrival(id, config, match.bridge(), message, body, forVerifiers);
    }

    /** The same request without its inflated body and its tree, which no budget counts while it waits. */
    Arrival unparsed() {
        Body fresh = message.readableBody(config.server().maxBody());
        return new Arrival(
                id,
                config,
                bridge,
                message,
                fresh,
                request.toBuilder()
                        .parsedBody(fresh::tree)
                        .inflatedBody(fresh::inflated)
                        .build());
    }

    String clientAddress() {
        return request.clientAddress();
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
}
