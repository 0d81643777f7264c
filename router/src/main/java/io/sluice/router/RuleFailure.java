package io.sluice.router;

/** A rule that is well formed could not be applied to one event. The message is for the operator. */
public final class RuleFailure extends RuntimeException {
    private static final long serialVersionUID = 1;

    public RuleFailure(String message) {
        super(message, null, false, false);
    }
}
