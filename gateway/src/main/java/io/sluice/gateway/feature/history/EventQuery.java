package io.sluice.gateway.feature.history;

import io.sluice.gateway.feature.history.text.Cause;
import io.sluice.gateway.feature.history.text.SoughtText;
import io.sluice.gateway.model.DeliveryStatus;
import io.sluice.gateway.model.EventStatus;
import io.sluice.gateway.model.Ids;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.UUID;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The fields that events must have. Null matches any.
 *
 * @param ids its own is one of these
 * @param destination of at least one of its deliveries
 * @param deliveryStatus of at least one of its deliveries, or of that to the destination
 * @param cause of the last failure of that delivery, or of its rejection if it is neither recovered nor replayed
 * @param replayable leaves out rejected requests, handshakes and replays, and duplicates unless the status names them. Replays and
 *     duplicates that are named by their ids stay
 */
public record EventQuery(
        String tenant,
        @Nullable List<UUID> ids,
        @Nullable String bridge,
        @Nullable EventStatus status,
        @Nullable String eventType,
        @Nullable String idempotencyKey,
        @Nullable String transactionId,
        @Nullable String providerStatus,
        @Nullable UUID replayOf,
        @Nullable String destination,
        @Nullable DeliveryStatus deliveryStatus,
        @Nullable Cause cause,
        @Nullable SoughtText text,
        boolean replayable) {
    private static final int MOST_IDS = 100;

    /** The terms that every search of events takes. */
    public static String[] termsAnd(String... others) {
        return Stream.concat(
                        Stream.of(
                                "ids",
                                "replay_of",
                                "bridge",
                                "status",
                                "event_type",
                                "idempotency_key",
                                "from",
                                "to",
                                "filter",
                                "q",
                                "anywhere",
                                "destination",
                                "delivery_status",
                                "cause",
                                "transaction_id",
                                "provider_status"),
                        Stream.of(others))
                .toArray(String[]::new);
    }

    public static EventQuery read(String tenant, SearchTerms terms, boolean replayable) {
        String transactionId = terms.text("transaction_id");
        EventQuery query = new EventQuery(
                tenant,
                terms.parsed(
                        SearchTerms.IDS,
                        EventQuery::eventIds,
                        "up to " + MOST_IDS + " ids of events or deliveries, separated by commas"),
                terms.text("bridge"),
                terms.oneOf("status", EventStatus.class),
                terms.text("event_type"),
                terms.text("idempotency_key"),
                transactionId != null ? transactionId : terms.text("transaction_ids"),
                terms.text("provider_status"),
                terms.parsed("replay_of", Ids::parseEvent, "an event's id"),
                terms.text("destination"),
                terms.oneOf("delivery_status", DeliveryStatus.class),
                terms.parsed("cause", Cause::parse, Cause.EXPECTED),
                soughtText(terms),
                replayable);
        if (!query.mayHaveCause()) {
            terms.parsed(
                    "cause",
                    text -> Optional.empty(),
                    "given with a \"destination\" and a \"delivery_status\" of failed or pending, or with the \"status\" rejected");
        }
        return query;
    }

    private boolean mayHaveCause() {
        return concernsDeliveries()
                ? destination != null
                        && (deliveryStatus == DeliveryStatus.FAILED || deliveryStatus == DeliveryStatus.PENDING)
                : status == EventStatus.REJECTED;
    }

    private static @Nullable SoughtText soughtText(SearchTerms terms) {
        SoughtText inContent = terms.parsed("q", SoughtText::of, SoughtText.EXPECTED);
        SoughtText anywhere = inContent == null
                ? terms.parsed("anywhere", SoughtText::anywhere, SoughtText.EXPECTED)
                : terms.parsed("anywhere", text -> Optional.empty(), "left out when \"q\" is given");
        return anywhere == null ? inContent : anywhere;
    }

    /** Every event of its tenant and bridge. */
    EventQuery widest() {
        return new EventQuery(tenant, null, bridge, null, null, null, null, null, null, null, null, null, null, false);
    }

    public EventQuery withStatus(EventStatus other) {
        return with(ids, other, destination, deliveryStatus, cause);
    }

    EventQuery withDeliveryStatus(DeliveryStatus other) {
        return with(ids, status, destination, other, cause);
    }

    /** Among events whose deliveries are known to match. */
    public EventQuery among(List<UUID> events) {
        return with(
                events.stream().filter(id -> ids == null || ids.contains(id)).toList(), status, null, null, null);
    }

    /** Whether a delivery's own fields tell if its event matches. */
    public boolean isDecidedByDeliveries() {
        return with(ids, status, null, null, null).equals(widest());
    }

    private EventQuery with(
            @Nullable List<UUID> otherIds,
            @Nullable EventStatus otherStatus,
            @Nullable String otherDestination,
            @Nullable DeliveryStatus otherDeliveryStatus,
            @Nullable Cause otherCause) {
        return new EventQuery(
                tenant,
                otherIds,
                bridge,
                otherStatus,
                eventType,
                idempotencyKey,
                transactionId,
                providerStatus,
                replayOf,
                otherDestination,
                otherDeliveryStatus,
                otherCause,
                text,
                replayable);
    }

    private static Optional<List<UUID>> eventIds(String text) {
        List<Optional<UUID>> ids = Stream.of(text.split(",", MOST_IDS))
                .map(String::strip)
                .map(id -> Ids.parseEvent(id).or(() -> Ids.parseDelivery(id).map(Ids::eventOf)))
                .toList();
        return ids.contains(Optional.empty())
                ? Optional.empty()
                : Optional.of(ids.stream().map(Optional::orElseThrow).toList());
    }

    /** Whether it asks for something that a sender wrote. */
    boolean concernsContent() {
        return Stream.of(eventType, idempotencyKey, transactionId, providerStatus, text)
                .anyMatch(Objects::nonNull);
    }

    /** Without the rest of what a sender wrote. */
    EventQuery withOnlyItsKeys() {
        return new EventQuery(
                tenant,
                ids,
                bridge,
                status,
                null,
                idempotencyKey,
                transactionId,
                null,
                replayOf,
                destination,
                deliveryStatus,
                cause,
                null,
                replayable);
    }

    boolean concernsDeliveries() {
        return destination != null || deliveryStatus != null;
    }
}
