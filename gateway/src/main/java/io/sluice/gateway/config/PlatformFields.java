package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Field;
import io.sluice.gateway.config.tree.FieldSet;
import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Secrecy;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.platform.egress.ClientTls;
import io.sluice.gateway.platform.egress.ForwardProxy;
import io.sluice.gateway.platform.egress.Outbound;
import io.sluice.gateway.platform.egress.OutboundGuard;
import io.sluice.gateway.platform.support.Failures;
import io.sluice.gateway.platform.support.Url;
import io.sluice.gateway.platform.telemetry.LogSettings;
import io.sluice.verifiers.AddressRanges;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/** The settings of the platform's parts, which themselves know nothing of configuration. */
final class PlatformFields {
    private static final Field<LogSettings.Format> LOG_FORMAT = Field.choice(
                    "format", "`--log-format` and `SLUICE_LOG_FORMAT` override it.", LogSettings.Format.class)
            .byDefault("text");
    private static final Field<LogSettings.Level> LOG_LEVEL = Field.choice(
                    "level", "Heavy traffic is sampled at every level except `debug`.", LogSettings.Level.class)
            .byDefault("info");
    static final Field<LogSettings> LOG = Field.section(
            "log",
            "What is logged, and how.",
            FieldSet.of(LOG_FORMAT, LOG_LEVEL),
            log -> new LogSettings(log.get(LOG_FORMAT), log.get(LOG_LEVEL)));

    private static final Field<AddressRanges> ALLOW = Field.text(
                    "allow",
                    "Addresses or CIDR ranges that bridges created through the API [may reach](production.md#the-outbound-guard), in addition to public ones.")
            .list()
            .readBy(Readers::addressRanges)
            .orElse(AddressRanges.NONE);
    private static final Field<Boolean> ALLOW_LOOPBACK = Field.flag(
                    "allow_loopback",
                    "Lets those bridges reach this machine, except the ports of the admin listener, PostgreSQL, Redis and `proxy`. It is on in the starter file.")
            .byDefault(false);
    private static final Field<Url> PROXY = Field.text(
                    "proxy",
                    "An HTTP [proxy](destinations.md#a-proxy) for every outgoing HTTP call, such as `http://user:password@proxy.internal:3128`.")
            .masked(Secrecy.URL)
            .map(ForwardProxy::parseUrl);
    private static final Field<List<String>> NO_PROXY = Field.text(
                    "no_proxy",
                    "Domains, addresses and CIDR ranges that are reached without the proxy. A domain covers its subdomains.")
            .list()
            .orElse(List.of())
            .example(".internal, 10.0.0.0/8");
    private static final Field<String> OUTBOUND_CA = Field.text(
                    "ca", "CA certificates that are trusted in addition to the JVM's: a PEM file, or PEM text.")
            .readBy(Readers::pem)
            .map(ClientTls::checkAuthorities);
    static final Field<Outbound> OUTBOUND = Field.section(
            "outbound",
            "How Sluice reaches other servers.",
            FieldSet.of(ALLOW, ALLOW_LOOPBACK, PROXY, NO_PROXY, OUTBOUND_CA),
            PlatformFields::outbound);

    private PlatformFields() {}

    private static Outbound outbound(Section outbound) {
        Url url = outbound.find(PROXY);
        List<String> direct = outbound.get(NO_PROXY);
        ForwardProxy proxy = null;
        try {
            proxy = url == null ? null : ForwardProxy.of(url, direct);
        } catch (IllegalArgumentException e) {
            outbound.report(NO_PROXY, Failures.describe(e));
        }
        if (!outbound.has(PROXY)) {
            outbound.refuse(NO_PROXY, "can only be used with proxy");
            Stream.of("HTTPS_PROXY", "https_proxy")
                    .filter(outbound.context()::hasVariable)
                    .findFirst()
                    .ifPresent(name -> outbound.warn(
                            name + " is set, but Sluice does not read it. To use that proxy, set outbound.proxy to ${"
                                    + name + "}"));
        }
        return new Outbound(
                new OutboundGuard(
                        outbound.get(ALLOW), outbound.get(ALLOW_LOOPBACK), Set.of(), OutboundGuard.UNKNOWN_PORT),
                proxy,
                outbound.find(OUTBOUND_CA));
    }
}
