package io.sluice.gateway.store;

import io.sluice.gateway.event.DeliveryStatus;
import io.sluice.gateway.event.EventStatus;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * The fields that events must have. Null matches any.
 *
 * @param deliveryStatus of at least one of its deliveries
 * @param replayable leaves out rejected requests, handshakes and replays, and duplicates unless the status names them
 */
public record EventQuery(
        String tenant,
        @Nullable String bridge,
        @Nullable EventStatus status,
        @Nullable String eventType,
        @Nullable String idempotencyKey,
        @Nullable String transactionId,
        @Nullable String providerStatus,
        @Nullable UUID replayOf,
        @Nullable DeliveryStatus deliveryStatus,
        boolean replayable) {}
