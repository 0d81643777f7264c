package io.sluice.gateway.config;

import com.fasterxml.jackson.databind.node.MissingNode;
import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Suggestions;
import io.sluice.gateway.config.tree.Value;
import io.sluice.router.select.Selector;
import io.sluice.router.view.EventView;
import io.sluice.verifiers.Encoding;
import io.sluice.verifiers.Freshness;
import io.sluice.verifiers.HmacAlgorithm;
import io.sluice.verifiers.HmacScheme;
import io.sluice.verifiers.Provider;
import io.sluice.verifiers.SharedCredentials;
import io.sluice.verifiers.SignedString;
import io.sluice.verifiers.Tokens;
import io.sluice.verifiers.Verifier;
import io.sluice.verifiers.WebhookRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeSet;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Reads how a source's senders prove who they are. */
final class AuthReader {
    private static final Duration DEFAULT_TOLERANCE = Duration.ofMinutes(5);
    private static final Map<String, Function<Section, @Nullable Verifier>> TYPES = Map.of(
            "hmac", AuthReader::hmac,
            "bearer", AuthReader::bearer,
            "basic", AuthReader::basic,
            "headers", AuthReader::headers,
            "ip_allowlist", AuthReader::ipAllowlist,
            "path_token", AuthReader::pathToken);

    private static final Auth NONE = new Auth(Verifier.allOf(List.of()), body -> Optional.of(Map.of()));

    record Auth(Verifier verifier, Function<byte[], Optional<Map<String, String>>> sampleHeaders) {}

    private AuthReader() {}

    static @Nullable Auth read(Section source, @Nullable Provider provider) {
        if (source.has("tolerance")) {
            source.report(
                    "tolerance",
                    "applies only to a provider that signs a timestamp; for an hmac check, put it inside that check");
        }
        Auth explicit = source.optional("auth", AuthReader::explicit);
        if (source.has("secret") && !source.has("provider")) {
            source.report("secret", "belongs to a provider; without one, put it in an hmac check under auth");
        }
        if (!source.has("provider") && !source.has("auth")) {
            source.report("needs a provider or auth; to accept requests from anyone, write \"auth: none\"");
        }
        if (!source.has("provider") || (source.has("auth") && !source.has("secret"))) {
            source.refuseBlank("secret");
            return explicit;
        }
        if (NONE.equals(explicit)) {
            source.report("secret", "would not be checked, since auth is none; remove one of them");
        }
        List<String> secrets = source.required("secret", Readers::secrets);
        if (provider == null || secrets == null) {
            return null;
        }
        // A secret is never ignored: beside auth, the provider's own check must pass as well.
        Verifier preset = provider.scheme().verifier(secrets);
        return explicit != null
                ? new Auth(Verifier.allOf(List.of(preset, explicit.verifier())), body -> Optional.empty())
                : new Auth(preset, body -> Optional.of(provider.scheme().sign(secrets.get(0), body)));
    }

    private static Auth explicit(Setting auth) {
        if (auth.is("none")) {
            return NONE;
        }
        if (auth.items().isEmpty() || auth.value() instanceof Value.Scalar) {
            throw new IllegalArgumentException("must be a list of checks such as {type: bearer, token: ...}, or none");
        }
        return new Auth(Verifier.allOf(auth.list(item -> item.section(AuthReader::check))), body -> Optional.empty());
    }

    private static @Nullable Verifier check(Section check) {
        Function<Section, @Nullable Verifier> reader = check.required("type", setting -> {
            if (!TYPES.containsKey(setting.text())) {
                throw new IllegalArgumentException(
                        Suggestions.unknown("type", setting.text(), new TreeSet<>(TYPES.keySet())));
            }
            return TYPES.get(setting.text());
        });
        if (reader == null) {
            check.skipRest();
            return null;
        }
        return reader.apply(check);
    }

    private static @Nullable Verifier hmac(Section check) {
        List<String> secrets = check.required("secret", Readers::secrets);
        SignedString signed = check.get("signed", setting -> SignedString.parse(setting.literal()), SignedString.BODY);
        if (!signed.coversBody()) {
            check.report("signed", "must contain {body}, or one signature would pass for every body");
        }
        if (signed.coversTimestamp() && !check.has("timestamp")) {
            check.report("timestamp", "is required, since signed contains {timestamp}");
        }
        HmacScheme scheme = new HmacScheme(
                check.get("header", setting -> Readers.headerName(setting.text()), "X-Signature"),
                check.get("algorithm", Readers.oneOf(HmacAlgorithm.class), HmacAlgorithm.SHA256),
                check.get("encoding", Readers.oneOf(Encoding.class), Encoding.HEX),
                check.optional("prefix", Setting::text),
                signed,
                freshness(check));
        return secrets == null ? null : scheme.verifier(secrets);
    }

    private static @Nullable Freshness freshness(Section check) {
        Selector timestamp = check.optional("timestamp", Readers::selector);
        Optional<Duration> tolerance = check.get(
                "tolerance",
                setting -> setting.is("none") ? Optional.empty() : Optional.of(Readers.duration(setting)),
                Optional.of(DEFAULT_TOLERANCE));
        if (check.has("tolerance") && tolerance.isPresent() && !check.has("timestamp")) {
            check.report("tolerance", "needs timestamp, which says where a request carries its time");
        }
        return timestamp == null
                ? null
                : new Freshness(request -> timestamp.text(view(request)), tolerance.orElse(null));
    }

    private static EventView view(WebhookRequest request) {
        return new EventView(
                request.method(),
                request.path(),
                request.query(),
                request.headers(),
                request::parsedBody,
                MissingNode::getInstance);
    }

    private static @Nullable Verifier bearer(Section check) {
        List<String> tokens = check.required("token", Readers::secrets);
        return tokens == null ? null : SharedCredentials.bearer(Tokens.of(tokens));
    }

    private static @Nullable Verifier basic(Section check) {
        String username = check.required("username", Setting::confidential);
        // Some senders put their key in the user name and leave the password empty.
        List<String> passwords = check.required(
                "password",
                setting ->
                        setting.value().equals(new Value.Scalar("", false)) ? List.of("") : Readers.secrets(setting));
        return username == null || passwords == null ? null : SharedCredentials.basic(username, passwords);
    }

    private static @Nullable Verifier headers(Section check) {
        return check.required("headers", setting -> {
            if (setting.entries().isEmpty()) {
                throw new IllegalArgumentException("must name at least one header");
            }
            List<Verifier> checks = new ArrayList<>();
            setting.entries().forEach((name, value) -> {
                List<String> accepted = value.read(Readers::secrets);
                if (accepted != null) {
                    checks.add(SharedCredentials.header(Readers.headerName(name), Tokens.of(accepted)));
                }
            });
            return Verifier.allOf(checks);
        });
    }

    private static @Nullable Verifier ipAllowlist(Section check) {
        return check.required("allow", setting -> {
            if (setting.items().isEmpty()) {
                throw new IllegalArgumentException("is an empty list, which would refuse everyone");
            }
            return Readers.addressRanges(setting).allowList();
        });
    }

    private static @Nullable Verifier pathToken(Section check) {
        List<String> tokens = check.required("token", Readers::secrets);
        String parameter = check.optional("query_param", Setting::text);
        if (tokens == null) {
            return null;
        }
        if (parameter == null && tokens.stream().anyMatch(token -> token.contains("/"))) {
            check.report("token", "cannot contain /, since it is one segment of the path");
        }
        return parameter == null
                ? SharedCredentials.pathToken(Tokens.of(tokens))
                : SharedCredentials.queryToken(parameter, Tokens.of(tokens));
    }
}
