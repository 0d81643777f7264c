package io.sluice.gateway.platform.egress;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * The configuration's outbound section.
 *
 * @param ca PEM text of the authorities that are trusted beside the JVM's
 */
public record Outbound(
        OutboundGuard guard,
        @Nullable ForwardProxy proxy,
        @Nullable String ca) {
    public Outbound withOwnPorts(Set<Integer> ports) {
        return new Outbound(
                new OutboundGuard(
                        guard.allow(),
                        guard.loopback(),
                        ports,
                        proxy == null ? OutboundGuard.UNKNOWN_PORT : proxy.url().port()),
                proxy,
                ca);
    }

    /** @param guarded whether the address came through the API */
    public Egress egress(boolean guarded, ClientTls tls) {
        return new Egress(guarded ? guard : null, proxy, ca != null && tls.trustsJvms() ? tls.alsoTrusting(ca) : tls);
    }
}
