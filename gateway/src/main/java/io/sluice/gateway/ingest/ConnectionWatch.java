package io.sluice.gateway.ingest;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.buffer.Unpooled;
import io.sluice.gateway.http.Problem;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.net.impl.ConnectionBase;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;

/** Ends connections that stall or idle, with one sweep for them all and no timer for each request. For one verticle. */
final class ConnectionWatch {
    /** Longer than the minute for which load balancers keep a connection, so that they close it first. */
    private static final long KEEP_ALIVE_NANOS = TimeUnit.SECONDS.toNanos(75);

    private static final int MAX_CONNECTIONS = 10_000;

    private static final class State {
        long idleSinceNanos = System.nanoTime();
        boolean served;
        int requests;

        @Nullable
        Upload upload;
    }

    private final Map<HttpConnection, State> connections = new HashMap<>();

    void opened(HttpConnection connection) {
        if (connections.size() >= MAX_CONNECTIONS) {
            refuse(connection, Refusals.OVERLOADED.problem());
            return;
        }
        connections.put(connection, new State());
        connection.closeHandler(closed -> connections.remove(connection)).exceptionHandler(closesNext -> {});
    }

    void began(HttpConnection connection, @Nullable Upload upload) {
        State state = connections.get(connection);
        if (state != null) {
            state.requests++;
            state.served = true;
            state.upload = upload;
        }
    }

    void answered(HttpConnection connection) {
        State state = connections.get(connection);
        if (state != null && --state.requests == 0) {
            state.idleSinceNanos = System.nanoTime();
            state.upload = null;
        }
    }

    void sweep(Duration readTimeout) {
        long now = System.nanoTime();
        Map.copyOf(connections).forEach((connection, state) -> {
            if (state.upload != null) {
                state.upload.refuseIfStalled(now);
            } else if (!state.served && now - state.idleSinceNanos > readTimeout.toNanos()) {
                refuse(connection, Refusals.stalled(readTimeout).problem());
            } else if (state.requests == 0 && now - state.idleSinceNanos > KEEP_ALIVE_NANOS) {
                connection.close();
            }
        });
    }

    /** There is no request yet, and so no response to write to: the reply goes straight to the channel. */
    private void refuse(HttpConnection connection, Problem problem) {
        ObjectNode body = problem.json();
        String text = body.toString();
        String reply =
                "HTTP/1.1 %d %s\r\nContent-Type: %s\r\nContent-Length: %d\r\nRetry-After: 5\r\nConnection: close\r\n\r\n%s"
                        .formatted(
                                problem.status(),
                                body.path("title").asText(),
                                Problem.CONTENT_TYPE,
                                text.length(),
                                text);
        var channel = ((ConnectionBase) connection).channel();
        connections.remove(connection);
        channel.pipeline()
                .context("httpEncoder")
                .writeAndFlush(Unpooled.copiedBuffer(reply, US_ASCII))
                .addListener(io.netty.channel.ChannelFutureListener.CLOSE);
    }
}
