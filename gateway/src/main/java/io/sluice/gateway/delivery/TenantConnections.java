package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Url;
import io.sluice.gateway.outbound.OutboundClient;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.PoolOptions;
import java.util.HashMap;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * One tenant's pools of connections. Vert.x allocates room for all of a pool's connections at once, for each host and
 * again after each refusal, so the usual pools are small. A host that needs more gets a second, large one. For one verticle.
 */
final class TenantConnections {
    /** Under the five seconds after which Node and Apache close an idle connection. */
    private static final int KEEP_ALIVE_SECONDS = 4;

    private static final int USUAL_POOL = 256;

    private record Host(String name, int port) {}

    private final Vertx vertx;
    private final OutboundClient usual;
    private final Map<Host, Integer> usualInFlight = new HashMap<>();
    private @Nullable OutboundClient overflow;

    TenantConnections(Vertx vertx) {
        this.vertx = vertx;
        usual = client(USUAL_POOL);
    }

    /** Gives the call a client whose pool has room for it, so that neighbours on one host never wait for each other. */
    Future<Exchange> call(Url url, Function<OutboundClient, Future<Exchange>> call) {
        Host host = new Host(url.host(), url.port());
        if (usualInFlight.getOrDefault(host, 0) >= USUAL_POOL) {
            if (overflow == null) {
                overflow = client(DeliveryMemory.MOST_ATTEMPTS);
            }
            return call.apply(overflow);
        }
        usualInFlight.merge(host, 1, Integer::sum);
        return call.apply(usual)
                .andThen(ended -> usualInFlight.computeIfPresent(host, (key, count) -> count == 1 ? null : count - 1));
    }

    private OutboundClient client(int connections) {
        return new OutboundClient(
                vertx,
                new HttpClientOptions().setKeepAliveTimeout(KEEP_ALIVE_SECONDS),
                new PoolOptions().setHttp1MaxSize(connections).setMaxWaitQueueSize(DeliveryMemory.MOST_ATTEMPTS));
    }
}
