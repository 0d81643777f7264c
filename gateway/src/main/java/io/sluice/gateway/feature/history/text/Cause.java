package io.sluice.gateway.feature.history.text;

import io.sluice.gateway.platform.postgres.Conditions;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/**
 * What deliveries failed of, or requests were rejected for. A problem is counted by it and a search finds by it, so both
 * mean the same ones.
 *
 * @param keys such as "500" or "connection-refused"
 * @param excluding whether it means every cause but those
 */
public record Cause(List<String> keys, boolean excluding) {
    public static final String EXPECTED = "the cause in a problem's search, such as 500 or not:500,connection-refused";

    /** An error's opening words. What follows a colon, and any figure, differs from one event to the next. */
    private static final String OPENING = """
            coalesce(nullif(btrim(regexp_replace(
              lower(left(split_part(split_part(split_part(%s, ':', 1), ';', 1), ' (', 1), 60) COLLATE "C"),
              '[^a-z]+', '-', 'g'), '-'), ''), 'other')""";

    /** SQL for the key of a row with a delivery's "response_status" and "error". */
    public static final String OF_DELIVERY = "coalesce(response_status::text, " + OPENING.formatted("error") + ")";

    /** SQL for the key of a row with a request's "response_status" and "reason". */
    public static final String OF_REQUEST = "response_status || CASE WHEN response_status = 401 THEN '-' || "
            + OPENING.formatted("reason") + " ELSE '' END";

    /** SQL that is true of the rejected request "events" until it is recovered or replayed. */
    public static final String STILL_REJECTED = """
            (SELECT recovered_as FROM rejections WHERE id = events.id) IS NULL
            AND (SELECT true FROM events replay WHERE replay.replay_of = events.id LIMIT 1) IS NULL""";

    private static final String NOT = "not:";
    private static final Pattern KEYS = Pattern.compile("[a-z0-9-]{1,70}(,[a-z0-9-]{1,70}){0,9}");

    public static Optional<Cause> parse(String text) {
        boolean excluding = text.startsWith(NOT);
        return Optional.of(excluding ? text.substring(NOT.length()) : text)
                .filter(KEYS.asMatchPredicate())
                .map(keys -> new Cause(List.of(keys.split(",")), excluding));
    }

    public String text() {
        return (excluding ? NOT : "") + String.join(",", keys);
    }

    /** Words of an error may be a sender's, where a status is not. */
    public boolean quotesAnError() {
        return !keys.stream().allMatch(key -> key.chars().allMatch(Character::isDigit));
    }

    /** @param key {@link #OF_DELIVERY} or {@link #OF_REQUEST} */
    public String matches(String key, Conditions values) {
        return "(" + key + ")" + (excluding ? " <> ALL (" : " = ANY (") + values.bind(keys.toArray(String[]::new))
                + ")";
    }
}
