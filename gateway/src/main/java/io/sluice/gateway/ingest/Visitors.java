package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.ServerSettings;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.inspect.Inspector;
import io.sluice.gateway.inspect.Visit;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.Optional;

/** Reads requests for anonymous endpoints, under the listener's time limits and in memory of their own. For one verticle. */
record Visitors(Vertx vertx, IngestVerticle.Shared shared, ConnectionWatch connections, Inspector inspector) {
    /** Counted for each request beside its body, so that those with none are bounded too. */
    private static final int HEAD_BYTES = 48 * 1024;

    /** Answers the request if it is for an anonymous endpoint, and says whether it was. */
    boolean answer(HttpServerRequest request) {
        if (!inspector.serves(requireNonNullElse(request.path(), ""))) {
            return false;
        }
        ServerSettings server = shared.config().get().server();
        String client = server.trustedProxies()
                .clientAddress(
                        request.remoteAddress().hostAddress(), request.headers().getAll("X-Forwarded-For"));
        if (Inspector.asksForSocket(request)) {
            connections.began(request.connection(), null);
            inspector
                    .upgrade(request, client)
                    .onSuccess(upgraded -> connections.forget(request.connection()))
                    .onFailure(refused -> connections.answered(request.connection()));
        } else {
            read(request, server, client);
        }
        return true;
    }

    private void read(HttpServerRequest request, ServerSettings server, String client) {
        long startNanos = System.nanoTime();
        BridgeKey share = new BridgeKey("", client);
        BodyBudget budget = shared.visitorBudget();
        Upload upload = new Upload(request, share, server, budget).cutAt(Inspector.keptBytes(request.path()));
        connections.began(request.connection(), upload);
        boolean admitted = budget.tryTake(share, 0, HEAD_BYTES);
        Future<Optional<Outcome.Refused>> read =
                admitted ? upload.read() : Future.succeededFuture(Optional.of(Refusals.OVERLOADED));
        read.compose(refusal -> {
                    if (refusal.isPresent()) {
                        new Replies(vertx, shared.metrics()).send(request, null, refusal.get(), startNanos);
                        return Future.succeededFuture();
                    }
                    return handOver(
                            new Visit(request, client, PublicUrls.base(request, server), upload.body(), upload.size()));
                })
                .onComplete(ended -> {
                    upload.release();
                    budget.release(share, admitted ? HEAD_BYTES : 0);
                    connections.answered(request.connection());
                });
    }

    private Future<Void> handOver(Visit visit) {
        HttpServerRequest request = visit.request();
        if (request.isEnded()) {
            return inspector.answer(visit);
        }
        request.response().putHeader(HttpHeaders.CONNECTION, HttpHeaders.CLOSE);
        return inspector.answer(visit).andThen(answered -> {
            if (request.isEnded()) {
                request.connection().close();
            } else {
                LingeringClose.begin(vertx, request);
            }
        });
    }
}
