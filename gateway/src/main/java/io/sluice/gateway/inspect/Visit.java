package io.sluice.gateway.inspect;

import io.vertx.core.http.HttpServerRequest;

/**
 * A request whose body has been read.
 *
 * @param base the public listener's URL, as this visitor reaches it
 * @param size of the body as it was sent, which may be more than was kept
 */
public record Visit(HttpServerRequest request, String clientAddress, String base, byte[] body, int size) {}
