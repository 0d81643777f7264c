package io.sluice.gateway.config;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.verifiers.Tokens;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The listener for the management API and metrics.
 *
 * @param apiKey null when the key is the one kept in data_dir
 */
public record AdminSettings(
        String host,
        int port,
        @Nullable String publicUrl,
        @Nullable Tokens apiKey) {
    static AdminSettings read(Section admin) {
        admin.refuseBlank("api_key");
        List<String> keys = admin.optional("api_key", Readers::secrets);
        return new AdminSettings(
                admin.get("host", Setting::text, "127.0.0.1"),
                admin.get("port", Readers.integer(0, 65_535), 8081),
                admin.optional("public_url", ServerSettings::publicUrl),
                keys == null ? null : Tokens.of(keys));
    }

    /** Where a link to the dashboard begins, without a trailing slash. */
    public String url(int actualPort) {
        return requireNonNullElse(
                publicUrl,
                "http://" + Url.authority(host.matches("0\\.0\\.0\\.0|::") ? "localhost" : host, actualPort));
    }
}
