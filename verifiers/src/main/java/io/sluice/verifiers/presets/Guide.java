package io.sluice.verifiers.presets;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.MapperFeature;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.PropertyNamingStrategies;
import com.fasterxml.jackson.databind.json.JsonMapper;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * What people are told about a preset, in the dashboard and in the manual. Each is a file in guides/, read when asked for.
 * Texts may have Markdown code spans.
 *
 * @param docs the URL of the sender's own page on webhooks
 * @param rank from 1 for the best known senders; null for the rest
 * @param steps what to do at the sender, in order
 * @param notCovered what the check does not protect; null for nothing
 * @param split the source's split that gives one event for each item; null if the sender does not batch
 * @param checked how the preset was tested: documents, SDK, vector, or "vector, SDK"
 * @param envelope stands in for the samples that its events lack; null if they lack none
 * @param events the common types. The first is the usual test event.
 */
public record Guide(
        Category category,
        String docs,
        SecretIssuer secretIssuer,
        @Nullable Integer rank,
        List<String> steps,
        String verifies,
        @Nullable String notCovered,
        @Nullable String type,
        @Nullable String key,
        @Nullable String handshake,
        @Nullable String split,
        @Nullable String note,
        String checked,
        @Nullable Envelope envelope,
        List<EventType> events) {
    public enum Category {
        PAYMENTS,
        FINANCE,
        COMMERCE,
        CODE,
        OPERATIONS,
        IDENTITY,
        MESSAGING,
        EMAIL,
        CUSTOMERS,
        PRODUCTIVITY,
        CONTENT,
        AI,
        STANDARDS
    }

    public enum SecretIssuer {
        SENDER,
        YOU,
        NONE
    }

    /** @param sample a body, in which {id}, {uuid}, {number}, {seconds}, {millis} and {time} are to be filled in, as in the headers */
    public record EventType(
            String type,
            String description,
            Map<String, String> headers,
            @Nullable String sample) {
        public EventType {
            headers = requireNonNullElse(headers, Map.of());
        }
    }

    /** What all of a sender's events have in common. It is filled in as a sample is, and {type} too. */
    public record Envelope(Map<String, String> headers, String body) {}

    private static final ObjectMapper READER = JsonMapper.builder()
            .propertyNamingStrategy(PropertyNamingStrategies.SNAKE_CASE)
            .enable(MapperFeature.ACCEPT_CASE_INSENSITIVE_ENUMS)
            .build();
    private static final Map<String, Guide> READ = new ConcurrentHashMap<>();

    public Guide {
        events = requireNonNullElse(events, List.of());
    }

    /** Empty for a name that is not a preset's. The first call for a name reads from the jar, so it blocks. */
    public static Optional<Guide> of(String preset) {
        return Presets.named(preset).map(known -> READ.computeIfAbsent(preset, Guide::read));
    }

    private static Guide read(String preset) {
        try (InputStream file = Guide.class.getResourceAsStream("guides/" + preset + ".json")) {
            return READER.readValue(requireNonNull(file, preset + " has no guide"), Guide.class);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
