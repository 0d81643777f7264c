package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.HttpTarget;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.PoolOptions;
import java.time.Duration;
import java.util.Collections;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.function.Supplier;

/** The HTTP client of one delivery verticle. */
final class HttpSender {
    /** Under the five seconds after which Node and Apache close an idle connection. */
    private static final int KEEP_ALIVE_SECONDS = 4;
    /** Lanes bound their own concurrency. The pool must not be what makes neighbours on one host wait. */
    private static final int CONNECTIONS_FOR_EACH_HOST = 8192;

    private final Vertx vertx;
    private final Supplier<Config> config;
    private final HttpClientAgent client;
    private final Set<HttpConnection> used = Collections.newSetFromMap(new WeakHashMap<>());

    HttpSender(Vertx vertx, Supplier<Config> config) {
        this.vertx = vertx;
        this.config = config;
        client = vertx.httpClientBuilder()
                .with(new HttpClientOptions()
                        .setKeepAliveTimeout(KEEP_ALIVE_SECONDS)
                        .setMaxHeaderSize(64 * 1024))
                .with(new PoolOptions()
                        .setHttp1MaxSize(CONNECTIONS_FOR_EACH_HOST)
                        .setMaxWaitQueueSize(CONNECTIONS_FOR_EACH_HOST))
                .build();
    }

    /** Never fails, and ends within the timeout. */
    Future<Exchange> send(OutgoingRequest request, HttpTarget target, Duration timeout) {
        return new HttpCall(vertx, client, used, request, target, timeout)
                .start(target.guarded() ? config.get().outbound() : null);
    }
}
