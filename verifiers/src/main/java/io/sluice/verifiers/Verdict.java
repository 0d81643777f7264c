package io.sluice.verifiers;

/** Whether a request is from its sender. A reason is for the operator: never show it to the sender. */
public sealed interface Verdict {
    /** The request passed. */
    enum Genuine implements Verdict {
        INSTANCE
    }

    static Verdict passed() {
        return Genuine.INSTANCE;
    }

    /** A credential or signature is missing or wrong. */
    record Unauthenticated(String reason) implements Verdict {}

    /** The request came from an address that is not allowed. */
    record Forbidden(String reason) implements Verdict {}

    default boolean genuine() {
        return this instanceof Genuine;
    }
}
