package io.sluice.gateway.feature.alerts;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.platform.postgres.StoredText;
import java.util.regex.Pattern;

/**
 * The current condition of one subject of an alert, such as a bridge, a destination or a disk.
 *
 * @param summary one line, with the figures
 * @param link the dashboard's path to the evidence
 * @param severity from 0. When that of a firing subject rises, the channels are notified again
 */
record Finding(String subject, Verdict verdict, String summary, String link, SubjectState.Marks marks, int severity) {
    private static final Pattern NOT_ONE_LINE = Pattern.compile("[\\p{Cc}\\p{Zl}\\p{Zp}\\p{Cs}]+");
    private static final int LONGEST_SUMMARY = 1200;

    enum Verdict {
        BAD,
        /** Neither bad enough to fire nor good enough to resolve. */
        UNCLEAR,
        /** It was not measured this time. */
        UNKNOWN,
        OK,
        /** Nothing is wrong yet, but it must be remembered: a source that has never sent an event, or a group that may vanish. */
        AWAITED
    }

    Finding {
        summary = requireNonNull(StoredText.clean(oneLine(summary), LONGEST_SUMMARY));
    }

    Finding(String subject, Verdict verdict, String summary, String link) {
        this(subject, verdict, summary, link, SubjectState.Marks.NONE);
    }

    Finding(String subject, Verdict verdict, String summary, String link, SubjectState.Marks marks) {
        this(subject, verdict, summary, link, marks, 0);
    }

    Finding about(String other) {
        return new Finding(other, verdict, summary, link, marks, severity);
    }

    static String oneLine(String text) {
        return NOT_ONE_LINE.matcher(text).replaceAll(" ");
    }
}
