package io.sluice.gateway.ingest;

import io.sluice.gateway.event.Times;
import io.sluice.gateway.explain.Explanations;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.support.Failures;
import io.sluice.router.schema.JsonSchema;
import io.sluice.verifiers.Verdict;
import java.time.Duration;
import java.util.List;

/** Every way in which a sender is turned away. */
final class Refusals {
    static final Outcome.Refused NO_BRIDGE = refused(404, "There is no bridge at this path.");
    static final Outcome.Refused BROKEN_OFF =
            refused(400, "The connection ended, or its framing broke, before the body was complete.");
    static final Outcome.Refused INACTIVE = new Outcome.Refused(new Problem(503, "This bridge is inactive.", 60));
    static final Outcome.Refused OVERLOADED = new Outcome.Refused(Problem.unavailable("Sluice is overloaded."));

    private static final Problem NOT_STORED =
            Problem.unavailable("The event could not be stored in the database. Send it again.");

    private Refusals() {}

    static Outcome.Refused of(Verdict verdict) {
        return verdict instanceof Verdict.Forbidden forbidden
                ? new Outcome.Refused(new Problem(403, "This address is not allowed to send here."), forbidden.reason())
                : new Outcome.Refused(
                        new Problem(401, "The request could not be authenticated."),
                        ((Verdict.Unauthenticated) verdict).reason());
    }

    static Outcome.Refused stalled(Duration readTimeout) {
        return refused(
                408,
                "The request timed out: the sender stalled, or was too slow, for " + Times.format(readTimeout)
                        + " (server.read_timeout).");
    }

    static Outcome.Refused tooLarge(int maxBody) {
        return refused(413, "The body is too large: max_body is " + maxBody + " bytes.");
    }

    static Outcome.Refused invalid(String what, List<JsonSchema.Violation> violations) {
        return refused(422, what + " does not fit this bridge's schema: " + Explanations.sentence(violations));
    }

    static Outcome.Refused overLimit(long waitMillis) {
        return new Outcome.Refused(
                new Problem(429, "This bridge's rate limit has been reached.", Math.max(1, (waitMillis + 999) / 1000)));
    }

    static Outcome.Refused cannotCheck(String reason) {
        return new Outcome.Refused(
                Problem.unavailable("The request could not be checked just now. Send it again."), reason);
    }

    static Outcome.Refused notStored(Throwable cause) {
        return new Outcome.Refused(NOT_STORED, "not stored in PostgreSQL: " + Failures.describe(cause));
    }

    /** False where there is no room, or no database, to spare for a record. */
    static boolean canBeRecorded(Outcome.Refused refusal) {
        return !refusal.equals(OVERLOADED) && !refusal.problem().equals(NOT_STORED);
    }

    private static Outcome.Refused refused(int status, String detail) {
        return new Outcome.Refused(new Problem(status, detail));
    }
}
