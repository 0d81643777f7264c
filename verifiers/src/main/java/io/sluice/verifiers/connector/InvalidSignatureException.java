package io.sluice.verifiers.connector;

/** The request is not from the sender. The operator sees the message, so keep the expected signature out of it. */
public final class InvalidSignatureException extends Exception {
    private static final long serialVersionUID = 1;

    public InvalidSignatureException(String message) {
        super(message);
    }
}
