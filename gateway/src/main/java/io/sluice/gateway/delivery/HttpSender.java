package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.outbound.OutboundClient;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.PoolOptions;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** The HTTP clients of one delivery verticle. */
final class HttpSender {
    /** Under the five seconds after which Node and Apache close an idle connection. */
    private static final int KEEP_ALIVE_SECONDS = 4;
    /** The pool must not be what makes neighbours on one host wait. */
    private static final int CONNECTIONS_FOR_EACH_HOST = DeliveryMemory.MOST_ATTEMPTS;

    private final Vertx vertx;
    private final Supplier<Config> config;

    /** A connection never serves two tenants, so that no reply, however odd its server, can reach the wrong one. */
    private final Map<String, OutboundClient> clients = new HashMap<>();

    HttpSender(Vertx vertx, Supplier<Config> config) {
        this.vertx = vertx;
        this.config = config;
    }

    /**
     * Never fails, and ends within the timeout.
     *
     * @param shrunk told how many bytes of its own the request still holds, once it has been written
     */
    Future<Exchange> send(String tenant, Outgoing.ToHttp outgoing, Duration timeout, LongConsumer shrunk) {
        HttpTarget target = outgoing.target();
        return new HttpCall(
                        vertx,
                        clients.computeIfAbsent(tenant, absent -> newClient()),
                        outgoing.request(),
                        target,
                        timeout,
                        shrunk)
                .start(target.guarded() ? config.get().outbound() : null);
    }

    private OutboundClient newClient() {
        return new OutboundClient(
                vertx,
                new HttpClientOptions().setKeepAliveTimeout(KEEP_ALIVE_SECONDS),
                new PoolOptions()
                        .setHttp1MaxSize(CONNECTIONS_FOR_EACH_HOST)
                        .setMaxWaitQueueSize(CONNECTIONS_FOR_EACH_HOST));
    }
}
