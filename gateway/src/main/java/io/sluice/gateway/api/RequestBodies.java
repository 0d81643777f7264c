package io.sluice.gateway.api;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.ext.web.RoutingContext;
import java.io.IOException;

/** Reads the JSON that an API call carries, whatever its Content-Type says. */
final class RequestBodies {
    private static final int MAX_BYTES = 4 * 1024 * 1024;

    private RequestBodies() {}

    static Future<Fields> read(RoutingContext context) {
        return bytes(context.request())
                .compose(body -> context.vertx().executeBlocking(() -> parse(body.getBytes()), false));
    }

    private static Future<Buffer> bytes(HttpServerRequest request) {
        Promise<Buffer> whole = Promise.promise();
        Buffer body = Buffer.buffer();
        request.handler(chunk -> {
                    if (body.length() + chunk.length() > MAX_BYTES) {
                        whole.tryFail(new ApiError(413, "The body is larger than 4MB."));
                        // The rest is dropped as it comes, so that a client that is still writing sees the reply.
                        request.handler(dropped -> {});
                    } else {
                        body.appendBuffer(chunk);
                    }
                })
                .exceptionHandler(cause -> whole.tryFail(new ApiError(400, "The body was broken off.")))
                .endHandler(ended -> whole.tryComplete(body));
        if ("100-continue".equalsIgnoreCase(request.getHeader(HttpHeaders.EXPECT))) {
            request.response().writeContinue();
        }
        return whole.future();
    }

    private static Fields parse(byte[] body) {
        JsonNode json;
        try {
            json = body.length == 0 ? Json.object() : Json.MAPPER.readTree(body);
        } catch (IOException | NumberFormatException e) {
            // The parser's own message quotes the text, which may hold a secret.
            JsonLocation at = e instanceof JsonProcessingException failure ? failure.getLocation() : null;
            throw new ApiError(
                    400,
                    "The body is not valid JSON"
                            + (at == null ? "." : " at line " + at.getLineNr() + ", column " + at.getColumnNr() + "."));
        }
        if (!json.isObject()) {
            throw new ApiError(422, "The body must be a JSON object.");
        }
        return new Fields(json, "");
    }
}
