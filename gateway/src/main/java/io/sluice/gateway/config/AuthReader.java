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
import io.sluice.verifiers.SharedCredentials;
import io.sluice.verifiers.SignedString;
import io.sluice.verifiers.Tokens;
import io.sluice.verifiers.Verifier;
import io.sluice.verifiers.WebhookRequest;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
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

    private static final Set<String> FOR_PROBES = Set.of("ip_allowlist", "path_token");

    private AuthReader() {}

    static Auth read(Setting auth) {
        if (auth.is("none")) {
            return Auth.NONE;
        }
        if (auth.items().isEmpty() || auth.value() instanceof Value.Scalar) {
            throw new IllegalArgumentException("must be a list of checks such as {type: bearer, token: ...}, or none");
        }
        List<Verifier> forProbes = new ArrayList<>();
        List<String> hmacSecrets = new ArrayList<>();
        List<Verifier> all = auth.list(item -> item.section(section -> {
            Verifier verifier = check(section);
            if (verifier != null && FOR_PROBES.contains(section.get("type", Setting::text, ""))) {
                forProbes.add(verifier);
            }
            if (verifier != null && section.get("type", Setting::text, "").equals("hmac")) {
                hmacSecrets.addAll(section.get("secret", Readers::secrets, List.of()));
            }
            return verifier;
        }));
        return new Auth(Verifier.allOf(all), Verifier.allOf(forProbes), List.copyOf(hmacSecrets));
    }

    /** Null for "none". */
    static @Nullable Duration tolerance(Section section, @Nullable Duration otherwise) {
        return section.has("tolerance")
                ? section.optional("tolerance", setting -> setting.is("none") ? null : Readers.duration(setting))
                : otherwise;
    }

    private static @Nullable Verifier check(Section check) {
        Function<Section, @Nullable Verifier> reader = check.required("type", setting -> {
            if (!TYPES.containsKey(setting.fixed())) {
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
        if (timestamp != null && timestamp.mayBeSlow()) {
            check.report(
                    "timestamp",
                    "must be a path or a JSONPath: it is read before the sender is known, so anyone could make an expression run");
        }
        Duration tolerance = tolerance(check, DEFAULT_TOLERANCE);
        if (check.has("tolerance") && tolerance != null && !check.has("timestamp")) {
            check.report("tolerance", "needs timestamp, which says where a request carries its time");
        }
        return timestamp == null ? null : new Freshness(request -> timestamp.text(view(request)), tolerance);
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
        Tokens tokens = check.required("token", Readers::tokens);
        return tokens == null ? null : SharedCredentials.bearer(tokens);
    }

    private static @Nullable Verifier basic(Section check) {
        String username = check.required("username", Setting::confidential);
        // Some senders put their key in the user name and leave the password empty.
        Tokens passwords = check.required(
                "password",
                setting -> setting.value().equals(new Value.Scalar("", false))
                        ? Tokens.of(List.of(""))
                        : Readers.tokens(setting));
        return username == null || passwords == null ? null : SharedCredentials.basic(username, passwords);
    }

    private static @Nullable Verifier headers(Section check) {
        return check.required("headers", setting -> {
            if (setting.entries().isEmpty()) {
                throw new IllegalArgumentException("must name at least one header");
            }
            List<Verifier> checks = new ArrayList<>();
            setting.entries().forEach((name, value) -> {
                Tokens accepted = value.read(Readers::tokens);
                if (accepted != null) {
                    checks.add(SharedCredentials.header(Readers.headerName(name), accepted));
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
        String parameter = check.optional("query_param", Setting::text);
        Tokens tokens = check.required(
                "token",
                setting -> Readers.tokens(setting, token -> {
                    if (!check.has("query_param") && token.contains("/")) {
                        throw new IllegalArgumentException("cannot contain /, since it is one segment of the path");
                    }
                }));
        if (tokens == null) {
            return null;
        }
        return parameter == null
                ? SharedCredentials.pathToken(tokens)
                : SharedCredentials.queryToken(parameter, tokens);
    }
}
