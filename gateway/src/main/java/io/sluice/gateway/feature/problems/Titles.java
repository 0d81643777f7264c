package io.sluice.gateway.feature.problems;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.feature.history.text.Cause;
import java.util.Locale;

/** Says a cause in a few words. It never quotes an error, which may hold a sender's text. */
final class Titles {
    private Titles() {}

    /** Such as "billing answers 500". */
    static String ofDeliveries(Causes.Group group, boolean ended) {
        String name = group.place().destination();
        String error = requireNonNullElse(group.extent().lastError(), "").toLowerCase(Locale.ROOT);
        if (group.cause().excluding()) {
            return name + (ended ? " failed" : " fails") + " for other reasons";
        }
        if (group.status() != null) {
            return name + (ended ? " answered " : " answers ") + group.status();
        }
        if (error.contains("max_age")) {
            return name + " was not reached within max_age";
        }
        if (error.matches("(?s)[^:]*(timed out|did not finish within|no reply within).*")) {
            return name + (ended ? " timed out" : " times out");
        }
        if (error.matches("(?s)[^:]*(connect|resolve|tls failed).*")) {
            return name + (ended ? " could not" : " cannot") + " be reached";
        }
        return name + (ended ? " failed" : " fails");
    }

    /** Such as "github: signatures do not match". */
    static String ofRequests(Causes.Group group) {
        Cause cause = group.cause();
        return group.place().bridge() + ": "
                + (cause.excluding()
                        ? "requests are rejected for other reasons"
                        : ofRefusal(requireNonNull(group.status()), cause.text()));
    }

    private static String ofRefusal(int status, String cause) {
        return switch (status) {
            case 400 -> "requests are malformed";
            case 401 -> ofAuthentication(cause);
            case 403 -> "requests come from addresses that are not allowed";
            case 408 -> "requests arrive too slowly";
            case 413 -> "requests are too large";
            case 422 -> "events do not match the schema";
            case 429 -> "requests are over the rate limit";
            default -> "requests are rejected with " + status;
        };
    }

    private static String ofAuthentication(String cause) {
        if (cause.contains("signature") && (cause.contains("not-match") || cause.contains("invalid"))) {
            return "signatures do not match";
        }
        if (cause.contains("missing")) {
            return "requests lack their signature or credential";
        }
        return cause.contains("timestamp") ? "timestamps are not accepted" : "requests fail authentication";
    }
}
