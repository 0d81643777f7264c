package io.sluice.gateway.platform.egress;

import io.netty.util.NetUtil;
import io.sluice.verifiers.AddressRanges;
import java.io.IOException;
import java.net.InetAddress;
import java.util.Set;

/**
 * Keeps what was configured through the API from reaching the private network around Sluice. {@link HostAddresses} applies
 * it before each use of a connection.
 *
 * @param allow what is permitted beside public addresses
 * @param loopback whether this machine is permitted too, but for {@code ownPorts}
 * @param ownPorts those of the admin listener, PostgreSQL and Redis, which the node adds to as it learns them
 * @param proxyPort that of outbound.proxy, which is closed like those, but may change with a reload
 */
public record OutboundGuard(AddressRanges allow, boolean loopback, Set<Integer> ownPorts, int proxyPort) {
    public static final int UNKNOWN_PORT = 0;

    public OutboundGuard(AddressRanges allow) {
        this(allow, false, Set.of(), UNKNOWN_PORT);
    }

    /** The address is not permitted. It never says what a name resolved to, which would map the network for a tenant. */
    public static final class Refused extends IOException {
        private static final long serialVersionUID = 1;

        public Refused(String host) {
            super("refused by the outbound guard: " + host
                    + " is not a public address, and outbound.allow does not permit it");
        }

        @Override
        public synchronized Throwable fillInStackTrace() {
            return this;
        }
    }

    public boolean permits(InetAddress address, int port) {
        return permits(address) || (loopback && address.isLoopbackAddress() && port != UNKNOWN_PORT && !isOwn(port));
    }

    public boolean isOwn(int port) {
        return port != UNKNOWN_PORT && (port == proxyPort || ownPorts.contains(port));
    }

    /** Whatever the port. */
    public boolean permits(InetAddress address) {
        InetAddress reached = PublicAddresses.reachedBy(address);
        return PublicAddresses.contains(reached)
                || allow.contains(NetUtil.toAddressString(reached))
                || allow.contains(NetUtil.toAddressString(address));
    }
}
