package io.sluice.verifiers;

import java.net.URI;
import java.util.Optional;

/** A request in which a sender tests an endpoint. It is answered and recorded, and never delivered. */
public interface Handshake {
    /** Empty for any other request. Every request comes here, so it must be cheap, and should not parse a large body. */
    Optional<Answer> answer(WebhookRequest request, Setup setup);

    /** Whether it carries the sender's proof. If so, it is looked for only in requests that have passed. */
    boolean signed();

    /** Where it carries a secret, which must then not be stored. */
    default Credentials credentials() {
        return Credentials.NONE;
    }

    /** What to do with a handshake. */
    sealed interface Answer {}

    record Reply(Response response) implements Answer {}

    /** @param reason for the operator */
    record Refuse(String reason) implements Answer {}

    /** It carries the key of later requests. That proves nothing, so the key is kept only where there is none yet. */
    record OfferKey(String key, Response response) implements Answer {}

    /** The caller confirms a subscription with a GET of this URL, already checked to be the sender's own, and then replies. */
    record Confirm(URI url, Response response) implements Answer {}
}
