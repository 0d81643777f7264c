package io.sluice.gateway.feature.history;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.platform.support.Labelled;
import io.sluice.gateway.platform.support.Times;
import io.sluice.router.Json;
import java.time.Instant;
import java.time.OffsetDateTime;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The terms of a search, from a query string or from a body. A wrong value is refused with its name. */
public interface SearchTerms {
    /** In a body, it may also be a list. */
    String IDS = "ids";

    String A_TIME = "a time such as 2026-01-31T09:30:00Z";

    /** Null when it is absent. */
    <T> @Nullable T parsed(String name, Function<String, Optional<T>> parser, String expected);

    static SearchTerms of(Call call) {
        return call::parsed;
    }

    static SearchTerms of(Fields fields) {
        return new SearchTerms() {
            @Override
            public <T> @Nullable T parsed(String name, Function<String, Optional<T>> parser, String expected) {
                JsonNode value = fields.json().path(name);
                Fields given = name.equals(IDS) && value.isArray()
                        ? new Fields(
                                Json.object()
                                        .put(
                                                name,
                                                value.valueStream()
                                                        .map(JsonNode::asText)
                                                        .collect(Collectors.joining(","))),
                                fields.prefix())
                        : fields;
                return given.has(name)
                        ? given.required(
                                name,
                                text -> parser.apply(text)
                                        .orElseThrow(() -> new IllegalArgumentException("must be " + expected)))
                        : null;
            }
        };
    }

    default @Nullable String text(String name) {
        return parsed(name, text -> Optional.of(text).filter(given -> !given.isEmpty()), "at least one character long");
    }

    default <E extends Enum<E>> @Nullable E oneOf(String name, Class<E> type) {
        return parsed(name, label -> Labelled.find(type, label), "one of " + String.join(", ", Labelled.labels(type)));
    }

    /** Narrows a walk to "from" and "to". */
    default IdRange during(IdRange range) {
        return range.during(from(), to());
    }

    default @Nullable Instant from() {
        return moment("from");
    }

    default @Nullable Instant moment(String name) {
        return parsed(name, SearchTerms::time, A_TIME);
    }

    default @Nullable Instant to() {
        Instant from = from();
        return parsed(
                "to",
                text -> time(text).filter(time -> from == null || !time.isBefore(from)),
                from == null ? A_TIME : A_TIME + ", and not before \"from\"");
    }

    private static Optional<Instant> time(String text) {
        return Times.parseTimeOrDate(text)
                .filter(time -> time.getYear() >= 0 && time.getYear() <= 9999)
                .map(OffsetDateTime::toInstant);
    }
}
