package io.sluice.gateway.outbound;

import io.netty.util.NetUtil;
import io.sluice.gateway.support.Throttle;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * The HTTP client for servers that are not ours. It applies the outbound guard, tries each of a host's addresses, and
 * gives each request its own final reply. For one verticle.
 */
public final class OutboundClient {
    private static final Logger LOG = LoggerFactory.getLogger(OutboundClient.class);
    private static final Throttle WARNINGS = new Throttle(1);
    private static final long NO_REUSE_NANOS = TimeUnit.HOURS.toNanos(1);
    private static final int MAX_SERVERS_NOTED = 10_000;

    private final Vertx vertx;
    private final HttpClientAgent client;
    private final HostAddresses addresses;

    /**
     * When each server last sent bytes that nobody asked for. Had they come a moment later, they would have passed for the
     * next request's reply, so its connections are not reused for a while.
     */
    private final Map<String, Long> surplusNanos = new LinkedHashMap<>();

    public OutboundClient(Vertx vertx, HttpClientOptions options, PoolOptions pool) {
        this.vertx = vertx;
        client = vertx.createHttpClient(options, pool);
        addresses = new HostAddresses(vertx);
    }

    /**
     * A request that is connected and not yet sent. Connections are pooled by address, so none that is reused can lead to
     * an address that the guard refuses, or that the name no longer has.
     *
     * @param guard null for a trusted server
     */
    public Future<HttpClientRequest> request(RequestOptions options, @Nullable OutboundGuard guard) {
        return sentSurplusLately(options)
                ? requestOnNewConnection(options, guard)
                : open(options, guard, client::request);
    }

    /** The connection closes after the reply. A caller that stops before then must abort it. */
    public Future<HttpClientRequest> requestOnNewConnection(RequestOptions options, @Nullable OutboundGuard guard) {
        return open(options, guard, pinned -> client.connect(pinned).compose(connection -> connection.request(pinned)))
                .andThen(opened -> {
                    if (opened.succeeded()) {
                        OutboundConnection.of(opened.result()).closeAfterReply();
                    }
                });
    }

    public void close() {
        client.close();
    }

    private Future<HttpClientRequest> open(
            RequestOptions options,
            @Nullable OutboundGuard guard,
            Function<RequestOptions, Future<HttpClientRequest>> connect) {
        return connect(options, guard, connect).map(request -> {
            // The connection outlives the request, and must not hold on to its headers.
            String host = options.getHost();
            int port = options.getPort();
            OutboundConnection.of(request, () -> noteSurplus(host + ":" + port));
            return request;
        });
    }

    private Future<HttpClientRequest> connect(
            RequestOptions options,
            @Nullable OutboundGuard guard,
            Function<RequestOptions, Future<HttpClientRequest>> connect) {
        String host = options.getHost();
        if (guard == null && (NetUtil.isValidIpV4Address(host) || host.contains(":"))) {
            return connect.apply(options);
        }
        // The host still gives the Host header and the name for TLS.
        return addresses
                .find(host, options.getPort(), guard)
                .compose(found -> found.size() == 1
                        ? connect.apply(options.setServer(found.get(0)))
                        : new ConnectRace(vertx, found, address -> connect.apply(options.setServer(address)))
                                .run()
                                .map(winner -> {
                                    addresses.reached(host, winner.address());
                                    return winner.request();
                                }));
    }

    private boolean sentSurplusLately(RequestOptions options) {
        if (surplusNanos.isEmpty()) {
            return false;
        }
        Long at = surplusNanos.get(options.getHost() + ":" + options.getPort());
        return at != null && System.nanoTime() - at < NO_REUSE_NANOS;
    }

    private void noteSurplus(String server) {
        surplusNanos.remove(server);
        surplusNanos.put(server, System.nanoTime());
        if (surplusNanos.size() > MAX_SERVERS_NOTED) {
            surplusNanos.remove(surplusNanos.keySet().iterator().next());
        }
        if (WARNINGS.tryPass()) {
            LOG.warn("{} sent more than its reply, so its connections are not reused for an hour", server);
        }
    }
}
