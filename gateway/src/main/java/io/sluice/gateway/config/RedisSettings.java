package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Section;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** @param caCert PEM text of the authorities to trust; null for the JVM's own */
public record RedisSettings(Url url, int database, @Nullable String caCert) {

    static @Nullable RedisSettings read(Section redis) {
        String caCert = redis.optional("ca_cert", TlsSettings::pemFile);
        return redis.optional("url", setting -> {
            Url url = Url.parse(
                    setting.confidential(), Map.of("redis", 6379, "rediss", 6379), "redis://:password@host:6379/0");
            if (!url.path().matches("/?|/\\d{1,5}") || url.query() != null) {
                throw new IllegalArgumentException(
                        "only a database number may follow the host, as in redis://host:6379/2");
            }
            RedisSettings settings = new RedisSettings(
                    url, url.path().length() > 1 ? Integer.parseInt(url.path().substring(1)) : 0, caCert);
            if (caCert != null && !settings.tls()) {
                throw new IllegalArgumentException("must begin with rediss:// for ca_cert to apply");
            }
            return settings;
        });
    }

    public boolean tls() {
        return url.scheme().equals("rediss");
    }
}
