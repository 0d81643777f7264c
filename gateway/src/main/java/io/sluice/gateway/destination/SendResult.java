package io.sluice.gateway.destination;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.gateway.model.AttemptOutcome;
import io.sluice.gateway.platform.support.Masking;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The result of one attempt: delivered, failed and to be retried, or failed permanently.
 *
 * @param status the reply's, from 100 to 999; null when there is none
 * @param body the reply, of which history keeps the start
 * @param error null for a success
 * @param retryAfter the shortest wait before the next attempt; zero when the destination asked for none
 * @param permanent whether a retry would be of no use
 * @param heads a JSON object to add to the attempt's trace, with the masked heads of a request and its reply
 */
public record SendResult(
        AttemptOutcome outcome,
        @Nullable Integer status,
        byte[] body,
        @Nullable String error,
        Duration retryAfter,
        boolean permanent,
        byte @Nullable [] heads) {
    public static final int KEPT_REPLY_BYTES = 4096;

    /** A destination cannot postpone a delivery for longer than this. */
    public static final Duration LONGEST_WAIT = Duration.ofHours(24);

    public SendResult {
        retryAfter = bounded(retryAfter);
    }

    public SendResult(AttemptOutcome outcome, @Nullable Integer status, byte[] body, @Nullable String error) {
        this(outcome, status, body, error, Duration.ZERO, false, null);
    }

    public static SendResult delivered(byte[] reply) {
        return new SendResult(AttemptOutcome.SUCCESS, null, reply, null);
    }

    /** It is retried. The outcome decides whether it counts toward the circuit breaker. */
    public static SendResult failed(AttemptOutcome outcome, String error) {
        return new SendResult(outcome, null, new byte[0], error);
    }

    /** The destination can never take this message. */
    public static SendResult hopeless(String error) {
        return failed(AttemptOutcome.REFUSED, error).withPermanent(true);
    }

    public SendResult withRetryAfter(Duration wait) {
        return new SendResult(outcome, status, body, error, wait, permanent, heads);
    }

    /** Adds the server's own words, if it gave any, to the error. */
    public SendResult because(String reason) {
        return reason.isBlank()
                ? this
                : new SendResult(outcome, status, body, error + ": " + reason.strip(), retryAfter, permanent, heads);
    }

    public SendResult withPermanent(boolean noRetry) {
        return new SendResult(outcome, status, body, error, retryAfter, noRetry, heads);
    }

    public SendResult withHeads(byte[] recorded) {
        return new SendResult(outcome, status, body, error, retryAfter, permanent, recorded);
    }

    /** @param ofRequest a JSON object with at least one field; null for none */
    public byte @Nullable [] trace(byte @Nullable [] ofRequest) {
        if (heads == null || ofRequest == null) {
            return heads == null ? ofRequest : heads;
        }
        byte[] both = Arrays.copyOf(heads, heads.length + ofRequest.length - 1);
        System.arraycopy(ofRequest, 0, both, heads.length - 1, ofRequest.length);
        // In place of the two braces that meet.
        both[heads.length - 1] = ',';
        return both;
    }

    public static Duration bounded(Duration wait) {
        return wait.isNegative() ? Duration.ZERO : wait.compareTo(LONGEST_WAIT) > 0 ? LONGEST_WAIT : wait;
    }

    /** Fit to be stored: the secrets are masked, and the reply is cut to size. */
    public SendResult masked(List<String> secrets) {
        if (body.length <= KEPT_REPLY_BYTES && (secrets.isEmpty() || (body.length == 0 && error == null))) {
            return this;
        }
        // The reply is read as one character for each byte, so a secret is also looked for as its UTF-8 bytes.
        List<String> spellings = new ArrayList<>(secrets);
        for (String secret : secrets) {
            byte[] encoded = secret.getBytes(UTF_8);
            if (encoded.length > secret.length()) {
                spellings.add(new String(encoded, ISO_8859_1));
            }
        }
        String reply =
                Masking.text(new String(body, 0, Math.min(body.length, KEPT_REPLY_BYTES), ISO_8859_1), spellings);
        return new SendResult(
                outcome,
                status,
                (body.length > KEPT_REPLY_BYTES ? maskCutSecret(reply, spellings) : reply).getBytes(ISO_8859_1),
                error == null ? null : Masking.text(error, secrets),
                retryAfter,
                permanent,
                heads);
    }

    /** The cut may fall inside a credential, whose start would then match nothing. */
    private static String maskCutSecret(String text, List<String> secrets) {
        int longest = 0;
        for (String secret : secrets) {
            for (int length = secret.length(); length > longest; length--) {
                if (text.regionMatches(text.length() - length, secret, 0, length)) {
                    longest = length;
                }
            }
        }
        return longest == 0 ? text : text.substring(0, text.length() - longest) + Masking.MASK;
    }
}
