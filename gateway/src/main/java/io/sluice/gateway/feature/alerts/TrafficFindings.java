package io.sluice.gateway.feature.alerts;

import io.sluice.gateway.config.syntax.ConfigProblem;
import io.sluice.gateway.feature.alerts.Finding.Verdict;
import io.sluice.gateway.feature.alerts.rules.Alert;
import io.sluice.gateway.feature.alerts.rules.AlertRule;
import io.sluice.gateway.feature.alerts.watches.WatchedDestination;
import io.sluice.gateway.feature.stats.Resolution;
import io.sluice.gateway.feature.stats.TrafficReader;
import io.sluice.gateway.feature.stats.TrafficSubject;
import io.sluice.gateway.feature.stats.Window;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.model.bridge.Bridges;
import io.sluice.gateway.pipeline.metrics.Count;
import io.sluice.gateway.pipeline.metrics.Counts;
import io.sluice.gateway.pipeline.metrics.Metrics;
import io.sluice.gateway.platform.support.Times;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Evaluates the alerts that watch bridges, against the traffic statistics of all nodes. It does no I/O. */
record TrafficFindings(
        Alert alert,
        AlertState state,
        Instant now,
        Map<TrafficSubject, TrafficReader.Reading> readings,
        Set<DestinationKey> tripped,
        Map<DestinationKey, Metrics.Waiting> backlog) {
    /** An alert resolves only at this share of its threshold, to prevent flapping. */
    private static final double RECOVERY = 0.8;

    /** The share of its attempts that fail at a destination which is failing. */
    private static final double MOST = 0.5;

    private static final Duration OPENINGS_LOOKED_BACK = Duration.ofMinutes(1);

    /** The usual traffic is measured from so many windows ago: the first at which the bridge had had any. */
    private static final List<Integer> WINDOWS_BACK = List.of(12, 4, 2);

    /** Those at which the running totals are needed, the window's start first. */
    static List<Instant> moments(AlertRule rule, AlertState state, Instant now) {
        return switch (rule.kind()) {
            case BREAKER_OPEN ->
                List.of(Resolution.TEN_SECONDS.floor(
                        Collections.max(List.of(state.since(), now.minus(OPENINGS_LOOKED_BACK)))));
            case TRAFFIC_SPIKE ->
                Stream.concat(Stream.of(1), WINDOWS_BACK.stream())
                        .map(count -> Window.last(rule.window().multipliedBy(count), now)
                                .from())
                        .distinct()
                        .toList();
            default -> List.of(Window.last(rule.window(), now).from());
        };
    }

    Findings of(Bridges bridges) {
        AlertRule rule = alert.rule();
        List<Finding> all = new ArrayList<>();
        for (Bridge bridge : bridges.all()) {
            BridgeKey key = bridge.key();
            if (!key.tenant().equals(alert.tenant())
                    || (rule.bridge() != null && !rule.bridge().equals(key.name()))) {
                continue;
            }
            if (bridges.standing(key).error() != null) {
                // Only a stand-in is running, so nothing can be said to have recovered.
                Findings.unknown(state, null).all().stream()
                        .filter(known -> (known.subject() + "/").startsWith(key.name() + "/"))
                        .forEach(all::add);
            } else if (rule.kind().watchesDestinations()) {
                bridge.destinations().stream()
                        .map(destination -> WatchedDestination.of(destination, bridges))
                        .filter(destination -> rule.destination() == null || destination.answersTo(rule.destination()))
                        .forEach(destination ->
                                all.add(ofDestination(destination, bridges).about(state.subjectOf(destination))));
            } else if (bridge.active()) {
                all.add(ofSource(key));
            }
        }
        // An alert in the file may know its destination by a former name.
        ConfigProblem missing = all.isEmpty() ? alert.missingFrom(bridges) : null;
        return new Findings(all, missing == null ? null : missing.message());
    }

    private Finding ofDestination(WatchedDestination destination, Bridges bridges) {
        DestinationKey key = destination.key();
        String subject = WatchedDestination.subject(key);
        String link = Links.bridge(key.bridge().name());
        Counts counts = destination.keys().stream()
                .map(each -> inWindow(TrafficSubject.of(each)))
                .reduce(Counts.NONE, Counts::plus);
        Metrics.Waiting waiting = destination.keys().stream()
                .map(each -> backlog.getOrDefault(each, Metrics.Waiting.NONE))
                .reduce(Metrics.Waiting.NONE, Metrics.Waiting::plus);
        String causes = causes(counts, destination.http());
        return switch (alert.rule().kind()) {
            case BREAKER_OPEN -> breaker(destination, subject, counts, causes, waiting, link);
            case DESTINATION_FAILING -> failing(subject, counts, causes, waiting, tripped.contains(key), link);
            case FAILURE_RATE ->
                failureRate(
                        subject,
                        counts,
                        causes,
                        waiting,
                        tripped.contains(key) && bridges.holdOn(key) == null ? waiting.count() : 0,
                        link);
            case RETRIES_EXHAUSTED ->
                new Finding(
                        subject,
                        ofCount(counts.get(Count.FAILED)),
                        "%s to %s failed permanently in the last %s%s."
                                .formatted(
                                        deliveries(counts.get(Count.FAILED)),
                                        subject,
                                        span(),
                                        ifRecovered(counts.get(Count.FAILED))),
                        Links.failed(key.bridge().name()));
            default -> backlogAge(subject, waiting, bridges.holdOn(key) != null, link);
        };
    }

    private Finding backlogAge(String subject, Metrics.Waiting waiting, boolean paused, String link) {
        double share =
                (double) waiting.oldest().toMillis() / alert.rule().window().toMillis();
        String summary = waiting.count() == 0
                ? "No delivery to " + subject + " is waiting."
                : "%s has %s waiting, the oldest for %s; the limit is %s."
                        .formatted(
                                subject, deliveries(waiting.count()), Notification.roughly(waiting.oldest()), span());
        // A paused destination's deliveries wait on purpose.
        return new Finding(subject, verdict(share > 1 && !paused, share < RECOVERY), summary, link);
    }

    /** A restart or a reset closes a breaker too, so only an answer from the destination shows that it is back. */
    private Finding breaker(
            WatchedDestination destination,
            String subject,
            Counts lately,
            String causes,
            Metrics.Waiting waiting,
            String link) {
        Counts total = destination.keys().stream()
                .map(key -> readings.get(TrafficSubject.of(key)))
                .filter(Objects::nonNull)
                .map(reading -> reading.now().counts())
                .reduce(Counts.NONE, Counts::plus);
        SubjectState.Marks latest = marks(total);
        SubjectState.Marks before = marks(total.minus(lately));
        SubjectState known = state.of(destination);
        // The totals fall when another destination takes a former name.
        SubjectState.Marks seen = known == null
                ? before
                : new SubjectState.Marks(
                        Math.min(known.marks().openings(), latest.openings()),
                        Math.min(known.marks().answers(), latest.answers()));
        boolean firing = known != null && known.firing();
        if (tripped.contains(destination.key())) {
            // A killed node's breaker shows as open for a while, and answers in that time must still count.
            boolean sameOpening = firing && latest.openings() == seen.openings();
            return new Finding(
                    subject,
                    Verdict.BAD,
                    "The breaker of %s is open, with %s waiting.%s"
                            .formatted(subject, deliveries(waiting.count()), causes),
                    link,
                    sameOpening ? seen : latest);
        }
        if (latest.openings() > (firing ? seen.openings() : Math.max(seen.openings(), before.openings()))) {
            return new Finding(
                    subject,
                    Verdict.BAD,
                    "The breaker of %s was open briefly.%s".formatted(subject, causes),
                    link,
                    new SubjectState.Marks(
                            latest.openings(), firing ? seen.answers() : Math.max(seen.answers(), before.answers())));
        }
        return new Finding(
                subject,
                verdict(false, latest.answers() > seen.answers()),
                "The breaker of %s is closed, %s."
                        .formatted(
                                subject,
                                latest.answers() > seen.answers()
                                        ? "and the destination is responding again"
                                        : "but the destination has not responded yet"),
                link,
                seen);
    }

    private Finding failing(
            String subject, Counts counts, String causes, Metrics.Waiting waiting, boolean open, String link) {
        if (open) {
            return new Finding(
                    subject,
                    Verdict.BAD,
                    "%s is failing: its breaker is open, with %s waiting.%s"
                            .formatted(subject, deliveries(waiting.count()), causes),
                    link);
        }
        if (counts.attempts() == 0) {
            return withoutAttempts(subject, waiting.stages().retrying(), link);
        }
        double share = (double) counts.failedAttempts() / counts.attempts();
        if (share <= RECOVERY * MOST) {
            return new Finding(
                    subject,
                    Verdict.OK,
                    "%s has recovered: %d of %d attempts succeeded in the last %s, with %s waiting."
                            .formatted(
                                    subject,
                                    counts.get(Count.SUCCESS),
                                    counts.attempts(),
                                    span(),
                                    deliveries(waiting.count())),
                    link);
        }
        // A quiet destination with slow retries never has many attempts in one window.
        boolean lasting = counts.failedAttempts() >= alert.rule().minCount()
                || counts.get(Count.FAILED) > 0
                || (waiting.stages().retrying() > 0
                        && waiting.oldest().compareTo(alert.rule().window()) > 0);
        return new Finding(
                subject,
                verdict(share > MOST && lasting, false),
                "%d of %d attempts to %s failed in the last %s, with %s waiting.%s"
                        .formatted(
                                counts.failedAttempts(),
                                counts.attempts(),
                                subject,
                                span(),
                                deliveries(waiting.count()),
                                causes),
                link);
    }

    /** @param held the deliveries that an open breaker keeps from being tried, which count as failed */
    private Finding failureRate(
            String subject, Counts counts, String causes, Metrics.Waiting waiting, long held, String link) {
        if (counts.attempts() + held == 0) {
            return withoutAttempts(subject, waiting.count(), link);
        }
        double percent = 100.0 * (counts.failedAttempts() + held) / (counts.attempts() + held);
        if (percent <= RECOVERY * threshold()) {
            return new Finding(
                    subject,
                    Verdict.OK,
                    String.format(
                            Locale.ROOT,
                            "The failure rate of %s is back within the limit of %s%%: it is %.1f%% over the last %s.",
                            subject,
                            alert.rule().threshold().toPlainString(),
                            percent,
                            span()),
                    link);
        }
        return new Finding(
                subject,
                verdict(
                        percent > threshold()
                                && (held > 0
                                        || counts.attempts() >= alert.rule().minCount()),
                        false),
                String.format(
                        Locale.ROOT,
                        "%d of %d attempts to %s failed in the last %s%s (%.1f%%; the limit is %s%%).%s",
                        counts.failedAttempts(),
                        counts.attempts(),
                        subject,
                        span(),
                        held == 0 ? "" : ", and its breaker holds back " + deliveries(held),
                        percent,
                        alert.rule().threshold().toPlainString(),
                        causes),
                link);
    }

    /** Deliveries that wait for a retry have not recovered. */
    private Finding withoutAttempts(String subject, long waiting, String link) {
        return waiting == 0
                ? new Finding(
                        subject,
                        Verdict.OK,
                        "No attempt to %s failed in the last %s, and no delivery is waiting."
                                .formatted(subject, span()),
                        link)
                : new Finding(
                        subject,
                        Verdict.UNCLEAR,
                        "%s was not tried in the last %s, and has %s waiting."
                                .formatted(subject, span(), deliveries(waiting)),
                        link);
    }

    private Finding ofSource(BridgeKey key) {
        long refused = inWindow(TrafficSubject.of(key)).get(Count.AUTH_FAILURE);
        return switch (alert.rule().kind()) {
            case AUTH_FAILURES ->
                new Finding(
                        key.name(),
                        ofCount(refused),
                        "%s to %s failed authentication in the last %s%s."
                                .formatted(
                                        counted(refused, "request", "requests"),
                                        key.name(),
                                        span(),
                                        ifRecovered(refused)),
                        Links.rejected(key.name()));
            case TRAFFIC_SPIKE -> spike(key);
            default -> silence(key);
        };
    }

    private Finding spike(BridgeKey key) {
        TrafficReader.Reading reading = readings.get(TrafficSubject.of(key));
        List<Instant> moments = moments(alert.rule(), state, now);
        Instant from = moments.get(0);
        long count = inWindow(TrafficSubject.of(key)).received();
        String got = "got " + counted(count, "event", "events") + " in the last " + span();
        for (Instant start : moments.subList(1, moments.size())) {
            if (reading != null && reading.at(start).counts().received() > 0 && start.isBefore(from)) {
                double usual = (double) (reading.since(start).received() - count)
                        * Duration.between(from, now).toMillis()
                        / Duration.between(start, from).toMillis();
                double limit = Math.max(threshold() * usual, alert.rule().minCount());
                Verdict verdict = verdict((double) count >= limit, (double) count < RECOVERY * limit);
                return about(key, verdict, got + "; about " + Math.round(usual) + " is usual");
            }
        }
        // Too new for anything to be usual.
        return about(key, Verdict.OK, got);
    }

    private Finding silence(BridgeKey key) {
        TrafficReader.Reading reading = readings.get(TrafficSubject.of(key));
        Instant last = reading == null ? null : reading.lastEventAt();
        Instant limit = now.minus(alert.rule().window());
        boolean watchedLongEnough = state.since().isBefore(limit);
        if (last == null) {
            SubjectState known = state.subjects().get(key.name());
            boolean overdue = known != null && known.since().isBefore(limit) && watchedLongEnough;
            return about(
                    key,
                    overdue ? Verdict.BAD : Verdict.AWAITED,
                    "has had no event, though one is expected every " + span());
        }
        if (last.isAfter(limit)) {
            return about(key, Verdict.OK, "had an event at " + Times.format(last));
        }
        String silentFor = Notification.roughly(Duration.between(last, now));
        return about(
                key,
                verdict(watchedLongEnough, false),
                "has had no event for " + silentFor + ", since " + Times.format(last));
    }

    private static Finding about(BridgeKey source, Verdict verdict, String news) {
        return new Finding(source.name(), verdict, source.name() + " " + news + ".", Links.bridge(source.name()));
    }

    private Verdict ofCount(long count) {
        return verdict((double) count >= threshold(), (double) count < RECOVERY * threshold());
    }

    private String ifRecovered(long count) {
        return ofCount(count) == Verdict.OK
                ? ", which is below the threshold of "
                        + alert.rule().threshold().toPlainString()
                : "";
    }

    private Counts inWindow(TrafficSubject subject) {
        TrafficReader.Reading reading = readings.get(subject);
        return reading == null
                ? Counts.NONE
                : reading.since(moments(alert.rule(), state, now).get(0));
    }

    private double threshold() {
        return alert.rule().threshold().doubleValue();
    }

    private String span() {
        return Times.format(alert.rule().window());
    }

    private static SubjectState.Marks marks(Counts counts) {
        return new SubjectState.Marks(
                counts.get(Count.BREAKER_OPENED), counts.get(Count.SUCCESS) + counts.get(Count.REFUSED));
    }

    private static Verdict verdict(boolean bad, boolean ok) {
        return bad ? Verdict.BAD : ok ? Verdict.OK : Verdict.UNCLEAR;
    }

    private static String causes(Counts counts, boolean http) {
        String causes = Stream.of(
                        Map.entry(Count.SERVER_ERROR, "answered 5xx"),
                        Map.entry(Count.REFUSED, http ? "answered 4xx or 3xx" : "rejected by the destination"),
                        Map.entry(Count.TIMEOUT, "timed out"),
                        Map.entry(Count.CONNECTION_ERROR, "could not connect"),
                        Map.entry(Count.NOT_SENT, "could not be sent"))
                .filter(cause -> counts.get(cause.getKey()) > 0)
                .map(cause -> counts.get(cause.getKey()) + " " + cause.getValue())
                .collect(Collectors.joining(", "));
        return causes.isEmpty() ? "" : " Recent attempts: " + causes + ".";
    }

    private static String deliveries(long count) {
        return counted(count, "delivery", "deliveries");
    }

    private static String counted(long count, String one, String many) {
        return count + " " + (count == 1 ? one : many);
    }
}
