package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.outbound.OutboundClient;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.PoolOptions;
import java.time.Duration;
import java.util.function.Supplier;

/** The HTTP client of one delivery verticle. */
final class HttpSender {
    /** Under the five seconds after which Node and Apache close an idle connection. */
    private static final int KEEP_ALIVE_SECONDS = 4;
    /** Lanes bound their own concurrency. The pool must not be what makes neighbours on one host wait. */
    private static final int CONNECTIONS_FOR_EACH_HOST = 8192;

    private final Vertx vertx;
    private final Supplier<Config> config;
    private final OutboundClient client;

    HttpSender(Vertx vertx, Supplier<Config> config) {
        this.vertx = vertx;
        this.config = config;
        client = new OutboundClient(
                vertx,
                new HttpClientOptions().setKeepAliveTimeout(KEEP_ALIVE_SECONDS),
                new PoolOptions()
                        .setHttp1MaxSize(CONNECTIONS_FOR_EACH_HOST)
                        .setMaxWaitQueueSize(CONNECTIONS_FOR_EACH_HOST));
    }

    /** Never fails, and ends within the timeout. */
    Future<Exchange> send(OutgoingRequest request, HttpTarget target, Duration timeout) {
        return new HttpCall(vertx, client, request, target, timeout)
                .start(target.guarded() ? config.get().outbound() : null);
    }
}
