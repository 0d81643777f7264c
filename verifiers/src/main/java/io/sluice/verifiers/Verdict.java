package io.sluice.verifiers;

import java.net.URI;
import java.time.Duration;
import java.util.function.Function;

/** Whether a request is from its sender. A reason is for the operator: never show it to the sender. */
public sealed interface Verdict {
    /** The request passed. */
    enum Genuine implements Verdict {
        INSTANCE
    }

    /** A credential or signature is missing or wrong. */
    record Unauthenticated(String reason) implements Verdict {}

    /** The request came from an address that is not allowed. */
    record Forbidden(String reason) implements Verdict {}

    /**
     * The check needs a public key or a certificate. The caller fetches it, without following redirects, and resumes.
     *
     * @param url already checked to be one of the sender's own
     * @param maxAge how old a cached copy may be
     * @param resume takes the document's text; it may ask once more, for a fresher copy
     */
    record NeedsDocument(URI url, Duration maxAge, Function<String, Verdict> resume) implements Verdict {}

    static Verdict passed() {
        return Genuine.INSTANCE;
    }

    default boolean genuine() {
        return this instanceof Genuine;
    }
}
