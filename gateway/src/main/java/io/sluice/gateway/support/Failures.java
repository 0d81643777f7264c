package io.sluice.gateway.support;

/** Words for an exception. */
public final class Failures {
    private Failures() {}

    public static String describe(Throwable failure) {
        String message = failure.getMessage();
        return message == null || message.isBlank() ? failure.getClass().getSimpleName() : message;
    }
}
