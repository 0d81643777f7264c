package io.sluice.gateway.feature.alerts;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.feature.alerts.Finding.Verdict;
import io.sluice.gateway.feature.alerts.rules.AlertRule;
import io.sluice.gateway.feature.alerts.watches.Amounts;
import io.sluice.gateway.feature.interactions.metrics.Calculation;
import io.sluice.gateway.feature.interactions.metrics.MetricDefinition;
import io.sluice.gateway.feature.interactions.metrics.MetricType;
import io.sluice.gateway.platform.postgres.StoredText;
import java.math.BigDecimal;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Evaluates an alert on a metric. Each of the metric's groups is a subject. */
final class MetricFindings {
    private static final int LONGEST_SUBJECT = 200;

    /** Groups that have gone are remembered too, so there could otherwise be ever more. */
    private static final int MOST_REMEMBERED = 1000;

    private MetricFindings() {}

    static Findings of(AlertRule rule, AlertState state, Calculation calculation) {
        MetricDefinition metric = calculation.metric().definition();
        SubjectState.Marks marks = SubjectState.Marks.of(calculation.metric());
        boolean grouped = !metric.groupBy().isEmpty();
        // A group with nothing in the window is left out, though its count or sum is then zero.
        BigDecimal ofNothing =
                Set.of(MetricType.AVG, MetricType.MIN, MetricType.MAX).contains(metric.type()) ? null : BigDecimal.ZERO;
        boolean absenceFires = grouped && ofNothing != null && rule.operator().holds(ofNothing, rule.threshold());
        boolean full = absenceFires && state.subjects().size() >= MOST_REMEMBERED;
        Map<String, Finding> found = new LinkedHashMap<>();
        for (Calculation.Result result : calculation.results()) {
            String subject = grouped ? subject(result) : wholeSubject(state, metric, marks);
            Finding finding = finding(rule, calculation, subject, result.value(), marks);
            SubjectState known = state.subjects().get(subject);
            boolean remembered =
                    absenceFires && finding.verdict() == Verdict.OK && (known == null ? !full : !known.firing());
            found.put(
                    subject,
                    remembered
                            ? new Finding(subject, Verdict.AWAITED, finding.summary(), finding.link(), marks)
                            : finding);
        }
        if (calculation.truncated()) {
            Findings.unknown(state, null).all().forEach(known -> found.putIfAbsent(known.subject(), known));
            return new Findings(
                    List.copyOf(found.values()),
                    "the metric has more groups than are calculated; only those with the highest values are watched");
        }
        // A group of an earlier definition has not fallen to zero: it is no longer a group.
        state.subjects().values().stream()
                .filter(known -> grouped
                        && (known.marks().equals(marks)
                                || (known.firing() && known.marks().equals(SubjectState.Marks.NONE))))
                .forEach(known -> found.putIfAbsent(
                        known.subject(), finding(rule, calculation, known.subject(), ofNothing, marks)));
        return new Findings(
                List.copyOf(found.values()),
                full
                        ? "the metric has had over " + MOST_REMEMBERED
                                + " groups; a new one that disappears is not noticed"
                        : null);
    }

    /** The metric's name, or the name that it had when it began to fire, so that renaming it resolves nothing. */
    private static String wholeSubject(AlertState state, MetricDefinition metric, SubjectState.Marks marks) {
        return state.subjects().values().stream()
                .filter(known -> known.firing() && known.marks().openings() == marks.openings())
                .map(SubjectState::subject)
                .findFirst()
                .orElseGet(() -> shortened(metric.name()));
    }

    private static Finding finding(
            AlertRule rule,
            Calculation calculation,
            String subject,
            @Nullable BigDecimal value,
            SubjectState.Marks marks) {
        MetricDefinition metric = calculation.metric().definition();
        String what = metric.name() + (metric.groupBy().isEmpty() ? "" : " for " + subject);
        String link = Links.metric(calculation.metric().id());
        if (value == null) {
            return new Finding(subject, Verdict.OK, what + " has no value.", link, marks);
        }
        Amounts amounts = new Amounts(metric.unit());
        boolean bad = rule.operator().holds(value, rule.threshold());
        return new Finding(
                subject,
                bad ? Verdict.BAD : Verdict.OK,
                "%s is %s%s, which is %s%s %s."
                        .formatted(
                                what,
                                amounts.rounded(value, rule.threshold()),
                                metric.window() == null
                                        ? ""
                                        : " over the last " + metric.window().text(),
                                bad ? "" : "no longer ",
                                rule.operator().words(),
                                amounts.exact(rule.threshold())),
                link,
                marks);
    }

    private static String subject(Calculation.Result result) {
        return shortened(result.dimensions().entrySet().stream()
                .map(dimension -> dimension.getKey() + "=" + dimension.getValue())
                .collect(Collectors.joining(", ")));
    }

    private static String shortened(String whole) {
        String shown = requireNonNull(StoredText.clean(Finding.oneLine(whole), LONGEST_SUBJECT));
        // Two groups that were cut alike must stay two.
        return shown.equals(whole) ? shown : shown + " #" + Integer.toHexString(whole.hashCode());
    }
}
