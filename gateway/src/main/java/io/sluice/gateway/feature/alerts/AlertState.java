package io.sluice.gateway.feature.alerts;

import io.sluice.gateway.feature.alerts.watches.WatchedDestination;
import io.sluice.gateway.feature.alerts.watches.Watches;
import java.time.Instant;
import java.util.Comparator;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * An alert's state, as of one version.
 *
 * @param rule a digest of the rule that is being watched
 * @param since when that rule was first watched
 * @param error why it could not be evaluated
 * @param snoozedUntil may be past
 * @param pin null unless its metric has been renamed
 */
record AlertState(
        UUID id,
        long version,
        UUID rule,
        Instant since,
        @Nullable String error,
        @Nullable Instant snoozedUntil,
        Watches.@Nullable Pin pin,
        Map<String, SubjectState> subjects) {
    boolean isSnoozed(Instant now) {
        return snoozedUntil != null && snoozedUntil.isAfter(now);
    }

    /** The destination's incident, or else the last one that is remembered. */
    @Nullable
    SubjectState of(WatchedDestination destination) {
        return destination.keys().stream()
                .map(key -> subjects.get(WatchedDestination.subject(key)))
                .filter(Objects::nonNull)
                .max(Comparator.comparing(SubjectState::firing).thenComparing(SubjectState::since))
                .orElse(null);
    }

    /** The name that it had when it began to fire, so that renaming it neither fires nor resolves anything. */
    String subjectOf(WatchedDestination destination) {
        SubjectState known = of(destination);
        return known != null && known.firing() ? known.subject() : WatchedDestination.subject(destination.key());
    }
}
