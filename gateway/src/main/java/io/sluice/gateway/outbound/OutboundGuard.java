package io.sluice.gateway.outbound;

import io.netty.util.NetUtil;
import io.sluice.verifiers.AddressRanges;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.internal.VertxInternal;
import io.vertx.core.net.SocketAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.util.List;

/**
 * Keeps what was configured through the API away from the network that Sluice stands in. Ask before each use of a
 * connection, and connect to the address that it answers, never to the name: a second lookup may differ. Immutable.
 *
 * @param allow what is permitted beside public addresses
 */
public record OutboundGuard(AddressRanges allow) {
    /** The address is not permitted. It never says what a name resolved to, which would map the network for a tenant. */
    public static final class Refused extends IOException {
        private static final long serialVersionUID = 1;

        private Refused(String host) {
            super("refused by the outbound guard: " + host
                    + " is not a public address, and outbound.allow does not permit it");
        }

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }

    public boolean permits(InetAddress address) {
        InetAddress reached = PublicAddresses.reachedBy(address);
        return PublicAddresses.contains(reached)
                || allow.contains(NetUtil.toAddressString(reached))
                || allow.contains(NetUtil.toAddressString(address));
    }

    /** The host's first permitted address, as a literal. Fails with {@link Refused} or an UnknownHostException. */
    public Future<SocketAddress> resolve(Vertx vertx, String host, int port) {
        return addresses(vertx, host)
                .compose(found -> found.stream()
                        .filter(this::permits)
                        .findFirst()
                        .map(address -> Future.succeededFuture(
                                SocketAddress.inetSocketAddress(port, NetUtil.toAddressString(address))))
                        .orElseGet(() -> Future.failedFuture(new Refused(host))));
    }

    /**
     * Fixes the address that a request connects to. Its host still gives the Host header and the name for TLS. A client
     * pools connections by address, so none that it reuses can lead elsewhere.
     */
    public Future<RequestOptions> pin(Vertx vertx, RequestOptions request) {
        return resolve(vertx, request.getHost(), request.getPort()).map(request::setServer);
    }

    private static Future<List<InetAddress>> addresses(Vertx vertx, String host) {
        InetAddress literal = NumericHosts.parse(host);
        if (literal != null) {
            return Future.succeededFuture(List.of(literal));
        }
        // The resolver of Vert.x's own clients: it caches, reads the hosts file, and holds no thread while a tenant's
        // name server stalls. Its errors are replaced, since they name our name servers and search domains.
        return ((VertxInternal) vertx)
                .nameResolver()
                .resolveAll(host)
                .map(found -> found.stream().map(InetSocketAddress::getAddress).toList())
                .recover(cause ->
                        Future.failedFuture(new UnknownHostException("the name " + host + " could not be resolved")));
    }
}
