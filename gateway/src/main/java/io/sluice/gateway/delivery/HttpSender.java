package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.outbound.OutboundGuard;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.function.LongConsumer;
import java.util.function.Supplier;

/** The HTTP clients of one delivery verticle. */
final class HttpSender {
    private final Vertx vertx;
    private final Supplier<Config> config;

    /** A connection never serves two tenants, so that no reply, however odd its server, can reach the wrong one. */
    private final Map<String, TenantConnections> tenants = new HashMap<>();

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
        OutboundGuard guard = target.guarded() ? config.get().outbound() : null;
        return tenants.computeIfAbsent(tenant, absent -> new TenantConnections(vertx))
                .call(
                        target.url(),
                        client ->
                                new HttpCall(vertx, client, outgoing.request(), target, timeout, shrunk).start(guard));
    }
}
