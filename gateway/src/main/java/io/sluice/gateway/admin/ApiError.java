package io.sluice.gateway.admin;

import io.sluice.gateway.http.Problem;

/** Ends an API call with a problem. */
final class ApiError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;
    private final long retryAfterSeconds;

    ApiError(int status, String detail) {
        this(new Problem(status, detail));
    }

    ApiError(Problem problem) {
        super(problem.detail(), null, false, false);
        status = problem.status();
        retryAfterSeconds = problem.retryAfterSeconds();
    }

    static ApiError notFound(String what) {
        return new ApiError(404, "There is no such " + what + ".");
    }

    Problem problem() {
        return new Problem(status, String.valueOf(getMessage()), retryAfterSeconds);
    }
}
