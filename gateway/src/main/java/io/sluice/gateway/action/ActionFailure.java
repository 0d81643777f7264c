package io.sluice.gateway.action;

/** Ends an attempt at an action. The message goes into history, and the delivery is retried. */
public final class ActionFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    private final boolean unavailable;

    private ActionFailure(String message, boolean unavailable) {
        super(message, null, false, false);
        this.unavailable = unavailable;
    }

    /** This input cannot be used. Like a 4xx, it does not count toward the breaker. */
    public static ActionFailure refused(String message) {
        return new ActionFailure(message, false);
    }

    /** No input could be used just now. Like a 5xx, it counts toward the breaker. */
    public static ActionFailure unavailable(String message) {
        return new ActionFailure(message, true);
    }

    public boolean isUnavailable() {
        return unavailable;
    }
}
