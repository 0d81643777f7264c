package io.sluice.gateway.interactions;

import static java.util.Objects.requireNonNullElse;

import java.time.Instant;
import java.util.Map;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * One that has been recorded.
 *
 * @param timestamp null when none was given
 * @param data JSON, as is {@code externalResponse}; null when it was not read
 */
public record Interaction(
        UUID id,
        long number,
        Map<TermKind, Term> terms,
        String resourceId,
        String uowId,
        @Nullable String userId,
        @Nullable String sessionId,
        @Nullable String externalReference,
        Instant createdAt,
        @Nullable Instant timestamp,
        @Nullable String data,
        @Nullable String externalResponse) {
    public Instant occurredAt() {
        return requireNonNullElse(timestamp, createdAt);
    }
}
