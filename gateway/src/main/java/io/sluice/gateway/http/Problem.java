package io.sluice.gateway.http;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.handler.codec.http.HttpResponseStatus;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerResponse;

/**
 * A refusal, sent as RFC 9457 describes.
 *
 * @param retryAfterSeconds 0 when trying again would not help
 */
public record Problem(int status, String detail, long retryAfterSeconds) {
    public static final String CONTENT_TYPE = "application/problem+json";

    public Problem(int status, String detail) {
        this(status, detail, 0);
    }

    public static Problem unavailable(String detail) {
        return new Problem(503, detail, 5);
    }

    public ObjectNode json() {
        return Json.object()
                .put("type", "about:blank")
                .put("title", HttpResponseStatus.valueOf(status).reasonPhrase())
                .put("status", status)
                .put("detail", detail);
    }

    public Future<Void> send(HttpServerResponse response) {
        if (retryAfterSeconds > 0) {
            response.putHeader("Retry-After", Long.toString(retryAfterSeconds));
        }
        return response.setStatusCode(status)
                .putHeader(HttpHeaders.CONTENT_TYPE, CONTENT_TYPE)
                .end(Buffer.buffer(Json.bytes(json())));
    }
}
