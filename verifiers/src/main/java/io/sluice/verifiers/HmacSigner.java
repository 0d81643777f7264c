package io.sluice.verifiers;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.UUID;

/** Signs as the sender of an {@link HmacScheme} does. */
record HmacSigner(HmacScheme scheme) implements Signer {
    @Override
    public WebhookRequest sign(WebhookRequest unsigned, String secret, Instant now) {
        if (secret.isEmpty()) {
            throw new IllegalArgumentException("the secret is empty");
        }
        if (scheme.signed().coversUrl() && unsigned.url().isEmpty()) {
            throw new IllegalArgumentException("this sender signs the URL, so one must be given");
        }
        WebhookRequest request = unsigned.toBuilder()
                .headers(unsigned.headers().stream()
                        .filter(line -> !line.getKey().equalsIgnoreCase(scheme.firstHeader()))
                        .toList())
                .build();
        for (String name : scheme.signed().headers()) {
            request = withDefault(request, name, UUID.randomUUID().toString());
        }
        Freshness freshness = scheme.freshness();
        String time = "";
        String lead = "";
        if (freshness != null && freshness.timestamp() instanceof Stamp.InHeader stamp) {
            request = withDefault(request, stamp.name(), stamp.unit().write(now));
            time = requireNonNull(stamp.apply(request));
        } else if (freshness != null && freshness.timestamp() instanceof Stamp.InList stamp) {
            time = requireNonNullElse(stamp.apply(unsigned), Stamp.Unit.SECONDS.write(now));
            lead = stamp.prefix() + time + stamp.separator();
        }
        return request.toBuilder()
                .header(
                        scheme.firstHeader(),
                        lead + scheme.signature(secret, scheme.signed().render(request, time)))
                .build();
    }

    private static WebhookRequest withDefault(WebhookRequest request, String header, String value) {
        return request.header(header) != null
                ? request
                : request.toBuilder().header(header, value).build();
    }
}
