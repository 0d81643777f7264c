package io.sluice.verifiers;

import java.time.Instant;

/** Signs a request as its sender would. */
public interface Signer {
    /**
     * The request with its signature, which is in the headers or, for a few senders, in the body or the URL. A header
     * that the signature covers, such as an id or a timestamp, is kept if it is there and made up if not.
     *
     * @throws IllegalArgumentException saying why the secret or the body cannot be used
     */
    WebhookRequest sign(WebhookRequest unsigned, String secret, Instant now);
}
