package io.sluice.gateway.feature.workbench.tester;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sluice.gateway.platform.support.Times;
import io.sluice.verifiers.presets.Guide;
import java.time.Instant;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.UnaryOperator;

/** The presets' sample requests, unsigned. Each has fresh ids, so that none is a duplicate. The first use of a preset blocks. */
public final class Samples {
    private static final String PLAIN = "{\"id\":\"{uuid}\",\"type\":\"{type}\"}";
    private static final List<Map.Entry<String, String>> JSON_TYPE =
            List.of(Map.entry("Content-Type", "application/json"));

    private Samples() {}

    /** Of its usual event. */
    public static Optional<RequestDraft> of(String provider, Instant now) {
        return Guide.of(provider)
                .flatMap(guide -> guide.events().stream().findFirst().map(event -> of(guide, event, now)));
    }

    /** An event that has no sample of its own gets the sender's envelope, with its type. */
    public static RequestDraft of(Guide guide, Guide.EventType event, Instant now) {
        if (event.sample() != null) {
            return fill(event.sample(), event.headers(), event.type(), now);
        }
        Guide.Envelope envelope = requireNonNull(guide.envelope(), event.type() + " has no sample and no envelope");
        return fill(envelope.body(), envelope.headers(), event.type(), now);
    }

    /** A sender with no sample of its own gets one that has only an id and a type. */
    public static RequestDraft orPlain(String provider, Instant now) {
        return of(provider, now).orElseGet(() -> fill(PLAIN, Map.of(), "sluice.test", now));
    }

    private static RequestDraft fill(String body, Map<String, String> headers, String type, Instant now) {
        UUID id = UUID.randomUUID();
        UnaryOperator<String> filled =
                text -> text.replace("{id}", id.toString().replace("-", ""))
                        .replace("{type}", type)
                        .replace("{uuid}", id.toString())
                        .replace("{number}", Long.toString(id.getLeastSignificantBits() >>> 12))
                        .replace("{seconds}", Long.toString(now.getEpochSecond()))
                        .replace("{millis}", Long.toString(now.toEpochMilli()))
                        .replace("{time}", Times.format(now));
        List<Map.Entry<String, String>> lines = headers.entrySet().stream()
                .map(line -> Map.entry(line.getKey(), filled.apply(line.getValue())))
                .toList();
        return new RequestDraft("POST", "", JSON_TYPE, filled.apply(body).getBytes(UTF_8)).with("POST", "", lines);
    }
}
