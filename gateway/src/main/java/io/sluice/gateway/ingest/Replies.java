package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.Bridges;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.logging.TrafficLog;
import io.sluice.gateway.metrics.Metrics;
import io.sluice.gateway.metrics.RequestOutcome;
import io.sluice.gateway.support.Buffers;
import io.sluice.verifiers.Response;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import io.vertx.core.http.HttpServerResponse;
import org.jspecify.annotations.Nullable;

/** Tells the sender, the metrics and the log how a request ended. For one verticle. */
final class Replies {
    private static final TrafficLog STORED = TrafficLog.routine();
    private static final TrafficLog REFUSED = TrafficLog.trouble();
    private static final CharSequence JSON = HttpHeaders.createOptimized("application/json");
    /** Closing on a sender that is still writing resets the connection, and it may then never see the reply. */
    private static final long LINGER_MILLIS = 3000;

    private final Vertx vertx;
    private final Metrics metrics;

    Replies(Vertx vertx, Metrics metrics) {
        this.vertx = vertx;
        this.metrics = metrics;
    }

    void send(HttpServerRequest request, @Nullable BridgeKey bridge, Outcome outcome, long startNanos) {
        if (outcome instanceof Outcome.Stored stored) {
            metrics.request(bridge, acknowledge(request.response(), bridge, stored), startNanos);
        } else if (outcome instanceof Outcome.Answered answered) {
            // What is echoed is the sender's text, and no browser may take it for a page.
            write(request.response().putHeader("X-Content-Type-Options", "nosniff"), answered.response());
            STORED.write("Answered a handshake", field -> field.accept("bridge", bridge));
            metrics.request(bridge, RequestOutcome.HANDSHAKE, startNanos);
        } else {
            Outcome.Refused refusal = (Outcome.Refused) outcome;
            refuse(request, bridge, refusal);
            metrics.request(bridge, RequestOutcome.ofRefusal(refusal.problem().status()), startNanos);
        }
    }

    private static void write(HttpServerResponse response, Response reply) {
        reply.headers().forEach(response::putHeader);
        response.setStatusCode(reply.status()).end(Buffers.wrap(reply.body()));
    }

    private static RequestOutcome acknowledge(
            HttpServerResponse response, @Nullable BridgeKey bridge, Outcome.Stored stored) {
        Outcome.Receipt receipt = stored.receipts().get(0);
        String id = Ids.eventText(receipt.id());
        if (stored.reply() != null) {
            write(response.putHeader("Sluice-Event-Id", id), stored.reply());
        } else {
            response.putHeader(HttpHeaders.CONTENT_TYPE, JSON)
                    .end("{\"id\":\"" + id + "\",\"status\":\""
                            + receipt.status().label() + "\"}");
        }
        STORED.write("Received", field -> {
            field.accept("bridge", bridge);
            field.accept("event", id);
            field.accept("status", receipt.status().label());
            field.accept("type", receipt.type());
        });
        return RequestOutcome.valueOf(receipt.status().name());
    }

    private void refuse(HttpServerRequest request, @Nullable BridgeKey bridge, Outcome.Refused refusal) {
        boolean unread = !request.isEnded();
        if (unread) {
            request.response().putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        }
        refusal.problem().send(request.response());
        if (unread) {
            long timer = vertx.setTimer(
                    refusal.problem().status() == 408 ? 1 : LINGER_MILLIS,
                    id -> request.connection().close());
            request.handler(discarded -> {}).exceptionHandler(closesNext -> {}).endHandler(ended -> {
                vertx.cancelTimer(timer);
                request.connection().close();
            });
        }
        log(
                bridge != null ? bridge : Bridges.named(requireNonNullElse(request.path(), "")),
                refusal.problem(),
                refusal.reason(),
                request.connection());
    }

    /** The path is left out: it may hold a token. */
    static void log(@Nullable BridgeKey bridge, Problem problem, @Nullable String reason, HttpConnection connection) {
        REFUSED.write("Refused", field -> {
            field.accept("bridge", bridge == null ? null : bridge.toString());
            field.accept("status", problem.status());
            field.accept("reason", requireNonNullElse(reason, problem.detail()));
            field.accept("peer", connection.remoteAddress().hostAddress());
        });
    }
}
