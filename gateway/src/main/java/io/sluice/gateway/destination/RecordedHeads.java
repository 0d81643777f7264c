package io.sluice.gateway.destination;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.platform.support.Masking;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The heads of an attempt's request and reply, with credentials masked. A trace holds them as a list of lines: "POST url",
 * "&gt;Name:value" for each header that was sent, and "&lt;name:value" for each of the reply's. A line with no value had
 * the one that the stored event or the delivery's id gives.
 *
 * @param sent by lower-case name, as are those received
 * @param fromEvent the names of those sent whose values were read from the stored event
 * @param connected false if no connection was made, so that the request never left
 * @param truncated whether some headers were too many to record
 */
public record RecordedHeads(
        String method,
        String url,
        Map<String, String> sent,
        Map<String, String> received,
        Set<String> fromEvent,
        boolean connected,
        boolean truncated) {
    /** The trace's field for an HTTP request's. */
    public static final String HTTP = "http";

    /** The trace's field for those of a message to a broker, a queue or a bucket. */
    public static final String MESSAGE = "message";

    static final char SENT = '>';
    static final char RECEIVED = '<';
    static final char CUT = '+';
    static final char NOT_CONNECTED = '!';

    private static final String EVENT_ID = "Sluice-Event-Id";
    private static final String DELIVERY_ID = "Sluice-Delivery-Id";

    public static RecordedHeads read(JsonNode lines, UUID delivery, Message event) {
        List<String> credentials = Trace.credentialsOf(event);
        String[] start = {"", ""};
        Map<String, String> sent = new TreeMap<>();
        Map<String, String> received = new TreeMap<>();
        Set<String> fromEvent = new TreeSet<>();
        boolean connected = true;
        boolean truncated = false;
        for (JsonNode item : lines) {
            String line = item.asText();
            switch (line.charAt(0)) {
                case SENT, RECEIVED -> {
                    String[] parts = line.substring(1).split(":", 2);
                    String name = parts[0].toLowerCase(Locale.ROOT);
                    String value = parts.length == 2 ? parts[1] : idIn(parts[0], delivery);
                    if (value == null) {
                        fromEvent.add(name);
                        value = requireNonNullElse(event.header(name), "");
                    }
                    (line.charAt(0) == SENT ? sent : received)
                            .merge(name, Masking.text(value, credentials), (first, next) -> first + ", " + next);
                }
                case CUT -> truncated = true;
                case NOT_CONNECTED -> connected = false;
                default -> start = line.split(" ", 2);
            }
        }
        return new RecordedHeads(
                start[0], Masking.text(start[1], credentials), sent, received, fromEvent, connected, truncated);
    }

    /** Whether {@link #read} finds a sent header's value from its name alone. */
    static boolean isImplied(String name, String value, List<Map.Entry<String, String>> ofEvent) {
        if (name.equals(EVENT_ID) || name.equals(DELIVERY_ID)) {
            return true;
        }
        for (Map.Entry<String, String> line : ofEvent) {
            if (line.getKey().equalsIgnoreCase(name)) {
                return line.getValue().equals(value);
            }
        }
        return false;
    }

    private static @Nullable String idIn(String header, UUID delivery) {
        return switch (header) {
            case EVENT_ID -> Ids.eventText(Ids.eventOf(delivery));
            case DELIVERY_ID -> Ids.deliveryText(delivery);
            default -> null;
        };
    }
}
