package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Units;
import io.sluice.verifiers.AddressRanges;
import io.sluice.verifiers.TrustedProxies;
import java.time.Duration;
import org.jspecify.annotations.Nullable;

/**
 * The public listener.
 *
 * @param publicUrl without a trailing slash
 * @param maxDeliveries the most that one request may make
 * @param readTimeout how long a sender may stall
 */
public record ServerSettings(
        String host,
        int port,
        @Nullable String publicUrl,
        TrustedProxies trustedProxies,
        int maxBody,
        int maxDeliveries,
        Duration readTimeout,
        @Nullable TlsSettings tls) {
    private static final int MEGABYTE = 1024 * 1024;
    private static final int LARGEST_BODY = 256 * MEGABYTE;

    static ServerSettings read(Section server) {
        return new ServerSettings(
                server.get("host", Setting::text, "127.0.0.1"),
                server.get("port", Readers.integer(0, 65_535), 8080),
                server.optional("public_url", ServerSettings::publicUrl),
                new TrustedProxies(server.get("trusted_proxies", Readers::addressRanges, AddressRanges.NONE)),
                server.get("max_body", ServerSettings::maxBody, 25 * MEGABYTE),
                server.get("max_deliveries", Readers.integer(1, 10_000_000), 250_000),
                server.get(
                        "read_timeout",
                        Readers.duration(Duration.ofMillis(500), Duration.ofMinutes(10)),
                        Duration.ofSeconds(10)),
                server.optional("tls", setting -> setting.section(TlsSettings::read)));
    }

    static String publicUrl(Setting setting) {
        Url url = Url.http(setting.text());
        if (url.query() != null || url.user() != null) {
            throw new IllegalArgumentException("must have neither a query nor a user name");
        }
        return setting.text().strip().replaceFirst("/+$", "");
    }

    private static int maxBody(Setting setting) {
        long size = Units.size(setting.text());
        if (size < 1 || size > LARGEST_BODY) {
            throw new IllegalArgumentException("must be from 1 byte to 256MB");
        }
        return (int) size;
    }
}
