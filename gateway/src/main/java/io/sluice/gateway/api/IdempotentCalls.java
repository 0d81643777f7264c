package io.sluice.gateway.api;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.sluice.gateway.catalog.EditRefused;
import io.sluice.gateway.pipeline.intake.Intake;
import io.sluice.gateway.pipeline.intake.Refusals;
import io.sluice.gateway.platform.fair.Overloaded;
import io.sluice.gateway.platform.support.Failures;
import io.sluice.gateway.platform.support.Times;
import io.sluice.gateway.platform.support.Vault;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpServerRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a call with an Idempotency-Key happen at most once, on whichever nodes it arrives. A reply is stored encrypted
 * under that key and the caller's, so that it is no readable copy of a credential, or of an event which is erased later.
 * For one verticle.
 */
public final class IdempotentCalls {
    private static final Logger LOG = LoggerFactory.getLogger(IdempotentCalls.class);
    private static final String HEADER = "Idempotency-Key";
    private static final int MAX_KEY = 255;
    private static final int MAX_REPLY_BYTES = 64 * 1024;
    private static final long POLL_MILLIS = 250;
    private static final int MOST_POLLS = 12;

    private record Keyed(Call call, Vault vault, CallRecords.Key key, String fingerprint) {}

    private final CallRecords records;

    public IdempotentCalls(CallRecords records) {
        this.records = records;
    }

    /** @param body null for a route that takes none */
    Future<? extends JsonNode> run(Call call, @Nullable Fields body, Supplier<Future<? extends JsonNode>> work) {
        String key = call.context().request().getHeader(HEADER);
        if (key == null) {
            return work.get();
        }
        if (key.isBlank() || key.length() > MAX_KEY) {
            throw new ApiError(400, HEADER + " must have 1 to " + MAX_KEY + " characters.");
        }
        return call.blocking(() -> {
                    HttpServerRequest request = call.context().request();
                    // An Idempotency-Key may be easy to guess.
                    Vault vault = new Vault(String.join(
                            "\n", key, request.getHeader(HttpHeaders.AUTHORIZATION), request.getHeader("X-Api-Key")));
                    return new Keyed(
                            call,
                            vault,
                            new CallRecords.Key(
                                    call.tenant(),
                                    new Vault(key).keyedHash(call.caller().actor())),
                            vault.keyedHash(request.uri() + "\n" + (body == null ? "" : body.json())));
                })
                .compose(keyed -> claim(keyed, work, MOST_POLLS));
    }

    private Future<JsonNode> claim(Keyed keyed, Supplier<Future<? extends JsonNode>> work, int pollsLeft) {
        return records.claim(keyed.key(), keyed.fingerprint())
                .compose(claimed -> claimed ? perform(keyed, work) : follow(keyed, work, pollsLeft));
    }

    private Future<JsonNode> perform(Keyed keyed, Supplier<Future<? extends JsonNode>> work) {
        return Future.succeededFuture()
                .compose(begun -> work.get().<JsonNode>map(reply -> reply))
                .transform(outcome -> (outcome.succeeded()
                                ? finish(keyed, outcome.result())
                                : release(keyed, outcome.cause()))
                        .onFailure(cause -> LOG.warn(
                                "Could not record the outcome of a call with an {}: {}",
                                HEADER,
                                Failures.describe(cause)))
                        .transform(recorded -> outcome.succeeded()
                                ? Future.succeededFuture(outcome.result())
                                : Future.failedFuture(outcome.cause())));
    }

    private Future<?> finish(Keyed keyed, JsonNode reply) {
        byte[] json = Json.bytes(reply);
        String sealed = json.length > MAX_REPLY_BYTES
                ? null
                : keyed.vault()
                        .seal(new String(json, UTF_8), List.of(keyed.key().hash()));
        return records.finish(keyed.key(), CallRecords.Outcome.SUCCEEDED, sealed);
    }

    /** A refusal did nothing, so its key may be used again. After any other failure, such as a timeout, nobody knows. */
    private Future<?> release(Keyed keyed, Throwable failure) {
        return isRefusal(failure)
                ? records.release(keyed.key())
                : records.finish(keyed.key(), CallRecords.Outcome.UNKNOWN, null);
    }

    /** The intake's other 503s include a commit that timed out. */
    private static boolean isRefusal(Throwable failure) {
        if (failure instanceof Intake.RefusedException refused) {
            return refused.refusal().status() < 500
                    || List.of(Refusals.INACTIVE, Refusals.OVERLOADED).contains(refused.refusal());
        }
        return failure instanceof ApiError || failure instanceof EditRefused || failure instanceof Overloaded;
    }

    private Future<JsonNode> follow(Keyed keyed, Supplier<Future<? extends JsonNode>> work, int pollsLeft) {
        return records.find(keyed.key()).compose(found -> {
            CallRecords.Earlier earlier = found.orElse(null);
            if (earlier != null && !earlier.fingerprint().equals(keyed.fingerprint())) {
                throw new ApiError(
                        422,
                        HEADER
                                + ": it was used for a different request, or in another session. Give each request its own.");
            }
            if (earlier != null && earlier.outcome() == CallRecords.Outcome.SUCCEEDED) {
                return Future.succeededFuture(repeat(keyed, earlier.reply()));
            }
            if (earlier != null && earlier.outcome() == CallRecords.Outcome.UNKNOWN) {
                throw unsettled(
                        "at " + Times.format(earlier.startedAt()) + ", and ended in an error such as a timeout");
            }
            if (pollsLeft == 0) {
                throw unsettled("before, and is still running or was cut off");
            }
            return keyed.call()
                    .context()
                    .vertx()
                    .timer(POLL_MILLIS)
                    .compose(waited -> claim(keyed, work, pollsLeft - 1));
        });
    }

    private static ApiError unsettled(String what) {
        return new ApiError(
                409,
                "This request was sent " + what
                        + ", so it may have taken effect. Nothing was done this time. Check whether it did."
                        + " If not, send it with a new " + HEADER + "; in the dashboard, just try again.");
    }

    private static JsonNode repeat(Keyed keyed, @Nullable String sealed) {
        String reply = Optional.ofNullable(sealed)
                .flatMap(text -> keyed.vault().open(text, List.of(keyed.key().hash())))
                .orElseThrow(() -> new ApiError(
                        409,
                        "The first request with this " + HEADER + " succeeded, but its reply was too large to keep."));
        keyed.call().audit().repeatsAnEarlierCall();
        keyed.call().putHeader("Idempotent-Replayed", "true");
        return Json.array().rawValueNode(new RawValue(reply));
    }
}
