package io.sluice.gateway.api;

import io.sluice.gateway.http.Problem;

/** Ends an API call with a problem. */
public final class ApiError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final long retryAfterSeconds;

    public ApiError(int status, String detail) {
        this(new Problem(status, detail));
    }

    public ApiError(Problem problem) {
        super(problem.detail(), null, false, false);
        status = problem.status();
        retryAfterSeconds = problem.retryAfterSeconds();
    }

    public static ApiError notFound(String what) {
        return new ApiError(404, "There is no such " + what + ".");
    }

    public Problem problem() {
        return new Problem(status, String.valueOf(getMessage()), retryAfterSeconds);
    }
}
