package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Suggestions;
import io.sluice.router.select.Selector;
import io.sluice.verifiers.Provider;
import io.sluice.verifiers.Providers;
import java.time.Duration;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a source: a preset, with whatever the file says laid over it. */
final class SourceReader {
    private static final Pattern ALIAS = Pattern.compile("(/[!-~&&[^/?#]]+)+");
    private static final List<String> OWN_PATHS =
            List.of("/in", "/t", "/healthz", "/readyz", "/anon", "/api/v1/anon", "/inspect", "/socket");
    private static final Duration DEFAULT_WINDOW = Duration.ofHours(24);

    private SourceReader() {}

    /** @param takenAliases those of the bridges read so far; this source's are added */
    static @Nullable Source read(Section source, Set<String> takenAliases) {
        source.unsupported("settings", "verify_token", "split", "schema", "handshake", "response");
        source.optional("format", SourceReader::format);
        Provider provider = source.optional("provider", SourceReader::provider);
        AuthReader.Auth auth = AuthReader.read(source, provider);
        Selector eventType = source.optional("event_type", Readers::selector);
        Source.Idempotency idempotency =
                idempotency(source, provider == null ? null : Selector.parse(provider.idempotencyKey()));
        RateLimit rateLimit = source.optional("rate_limit", setting -> setting.section(RateLimit::readForSource));
        List<String> aliases = source.list("aliases", setting -> alias(setting, takenAliases));
        if (auth == null) {
            return null;
        }
        return new Source(
                provider == null ? null : provider.name(),
                auth.verifier(),
                auth.verifier().credentials(),
                eventType == null && provider != null ? Selector.parse(provider.eventType()) : eventType,
                idempotency,
                rateLimit,
                aliases,
                auth.sampleHeaders());
    }

    private static Provider provider(Setting setting) {
        String name = setting.text();
        return Providers.all().stream()
                .filter(provider -> provider.name().equals(name))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException(Suggestions.unknown(
                        "provider",
                        name,
                        Providers.all().stream().map(Provider::name).toList())));
    }

    private static String format(Setting setting) {
        if (!setting.is("webhook")) {
            throw new IllegalArgumentException(
                    "\"" + setting.text() + "\" is not supported in this version; use webhook");
        }
        return setting.text();
    }

    private static Source.@Nullable Idempotency idempotency(Section source, @Nullable Selector presetKey) {
        if (!source.has("idempotency")) {
            return presetKey == null ? null : new Source.Idempotency(presetKey, DEFAULT_WINDOW);
        }
        return source.optional(
                "idempotency",
                setting -> setting.is("none")
                        ? null
                        : setting.section(section -> {
                            Selector key = presetKey == null
                                    ? section.required("key", Readers::selector)
                                    : section.get("key", Readers::selector, presetKey);
                            Duration window = section.get("window", Readers::duration, DEFAULT_WINDOW);
                            return key == null ? null : new Source.Idempotency(key, window);
                        }));
    }

    private static String alias(Setting setting, Set<String> taken) {
        String alias = setting.text().replaceFirst("/$", "");
        if (!ALIAS.matcher(alias).matches()) {
            throw new IllegalArgumentException("must be a path such as /hooks/shop");
        }
        for (String own : OWN_PATHS) {
            if (alias.equals(own) || alias.startsWith(own + "/")) {
                throw new IllegalArgumentException(
                        "\"" + alias + "\" lies under " + own + ", which Sluice serves itself");
            }
        }
        if (!taken.add(alias)) {
            throw new IllegalArgumentException("\"" + alias + "\" is already an alias");
        }
        return alias;
    }
}
