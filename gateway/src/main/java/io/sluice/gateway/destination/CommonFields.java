package io.sluice.gateway.destination;

import io.sluice.gateway.config.tree.Field;
import io.sluice.gateway.config.tree.FieldSet;
import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Secrecy;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.platform.egress.ClientTls;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.gateway.platform.support.Url;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The settings that several types of destination have. */
public final class CommonFields {
    public static final Field<HeaderPatterns> DROP_HEADERS = Field.text(
                    "drop_headers", "The sender's headers that are not passed on. A name may end in `*`.")
            .list()
            .map(HeaderPatterns::of)
            .orElse(HeaderPatterns.NONE)
            .example("X-Forwarded-*")
            .group("Request");

    private static final Field<String> CA = Field.text(
                    "ca", "The CA certificates to trust, in place of the usual ones.")
            .masked(Secrecy.VISIBLE)
            .readBy(Readers::pem)
            .map(ClientTls::checkAuthorities)
            .defaultNote("the JVM's, and `outbound.ca`")
            .title("CA certificates")
            .multiline();
    private static final Field<String> CERT = Field.text("cert", "A client certificate, followed by its chain.")
            .masked(Secrecy.VISIBLE)
            .readBy(Readers::pem)
            .title("Client certificate")
            .multiline();
    private static final Field<String> KEY = Field.secret("key", "The certificate's unencrypted private key.")
            .readBy(Readers::pem)
            .title("Private key")
            .multiline();
    public static final Field<ClientTls> TLS = Field.section(
                    "tls",
                    "[A private CA, or mutual TLS](destinations.md#tls). Each value is PEM text or, in the configuration file, a file's path.",
                    FieldSet.of(CA, CERT, KEY),
                    CommonFields::readTls)
            .group("TLS");

    private static final Pattern PUBLIC_HEADER = Pattern.compile("(?i)content-type|accept|user-agent|host");

    /** Masking anything shorter would garble replies and protect little. */
    public static final int SHORTEST_SECRET = 6;

    private CommonFields() {}

    public static Field<Format> format(String description) {
        return Field.choice("format", description, Format.class, "As received", "In a JSON envelope", "As a CloudEvent")
                .byDefault("raw")
                .group("Request");
    }

    public static Field<Map<String, String>> headers(String description) {
        return Field.of(Field.Kind.HEADERS, "headers", description, Readers::headers)
                .orElse(Map.of())
                .masked(Secrecy.HIDDEN);
    }

    /** @param url null if it could not be read */
    public static ClientTls tls(Section destination, @Nullable Url url, String secureScheme) {
        if (url != null && !url.scheme().equals(secureScheme)) {
            destination.refuse(TLS, "needs a URL that begins with " + secureScheme + "://");
        }
        return destination.get(TLS);
    }

    /** The credentials that an operator's headers may hold. */
    public static Stream<String> secretsIn(Map<String, String> headers) {
        return headers.entrySet().stream()
                .filter(header -> !PUBLIC_HEADER.matcher(header.getKey()).matches())
                .map(header -> header.getValue().substring(header.getValue().lastIndexOf(' ') + 1))
                .filter(secret -> secret.length() >= SHORTEST_SECRET);
    }

    /** See {@link Target#isCredential}. Any header that an operator sets may be one, whatever its name. */
    public static boolean isCredential(String header, Map<String, String> configured) {
        return Masking.looksLikeCredential(header)
                || (!PUBLIC_HEADER.matcher(header).matches()
                        && configured.keySet().stream().anyMatch(header::equalsIgnoreCase));
    }

    /** See {@link Target#comparableSettings}. The map may be added to. */
    public static Map<String, String> comparable(Map<String, String> headers) {
        Map<String, String> settings = new TreeMap<>();
        headers.forEach((name, value) -> {
            if (!Masking.looksLikeCredential(name)) {
                settings.put("headers." + name.toLowerCase(Locale.ROOT), value);
            }
        });
        return settings;
    }

    private static ClientTls readTls(Section tls) {
        if (tls.has(CERT) != tls.has(KEY)) {
            tls.report("a client certificate needs both cert and key");
        }
        String ca = tls.find(CA);
        return new ClientTls(Stream.ofNullable(ca).toList(), ca == null, Readers.identity(tls, CERT, KEY));
    }
}
