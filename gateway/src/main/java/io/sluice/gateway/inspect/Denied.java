package io.sluice.gateway.inspect;

import io.sluice.gateway.http.Problem;
import io.sluice.gateway.logging.TrafficLog;
import io.sluice.gateway.support.Failures;

/** Ends a visitor's call with a problem. */
final class Denied extends RuntimeException {
    private static final long serialVersionUID = 1;
    private static final TrafficLog LOG = TrafficLog.trouble();

    private final transient Problem problem;

    Denied(int status, String detail) {
        this(new Problem(status, detail));
    }

    Denied(Problem problem) {
        super(problem.detail(), null, false, false);
        this.problem = problem;
    }

    static Denied noEndpoint() {
        return new Denied(404, "There is no such endpoint.");
    }

    static Denied gone() {
        return new Denied(410, "Endpoint has expired or been claimed");
    }

    static Denied busy() {
        return new Denied(Problem.unavailable("Anonymous endpoints are too busy just now."));
    }

    static Problem explain(Throwable failure) {
        if (failure instanceof Denied denied) {
            return denied.problem;
        }
        LOG.write(
                "A call to an anonymous endpoint failed", field -> field.accept("reason", Failures.describe(failure)));
        return Problem.unavailable("The database is away, or anonymous endpoints are too busy just now.");
    }
}
