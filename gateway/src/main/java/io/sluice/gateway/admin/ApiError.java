package io.sluice.gateway.admin;

import io.sluice.gateway.http.Problem;

/** Ends an API call with a problem. */
final class ApiError extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final int status;

    ApiError(int status, String detail) {
        super(detail, null, false, false);
        this.status = status;
    }

    static ApiError notFound(String what) {
        return new ApiError(404, "There is no such " + what + ".");
    }

    Problem problem() {
        return new Problem(status, String.valueOf(getMessage()));
    }
}
