package io.sluice.verifiers.connector;

/** The request has the wrong shape. The operator sees the message, and the sender does not. */
public final class InvalidSchemaException extends Exception {
    private static final long serialVersionUID = 1;

    public InvalidSchemaException(String message) {
        super(message);
    }
}
