package io.sluice.gateway.delivery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.sluice.gateway.chat.Chat;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.config.Url;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Times;
import io.sluice.gateway.metrics.AttemptOutcome;
import io.sluice.gateway.outbound.ConnectionErrors;
import io.sluice.gateway.outbound.OutboundClient;
import io.sluice.gateway.outbound.OutboundConnection;
import io.sluice.gateway.outbound.OutboundGuard;
import io.sluice.gateway.support.Buffers;
import io.sluice.router.view.Body;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import java.io.IOException;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** One request and its reply, under one deadline. */
final class HttpCall {
    private static final int KEPT_REPLY_BYTES = 4096;
    /** Reading a reply to its end lets the connection be used again, but is not worth more than this. */
    private static final int READ_REPLY_BYTES = 256 * 1024;

    private final Vertx vertx;
    private final OutboundClient client;
    private final HttpTarget target;
    private final Duration timeout;
    private final Promise<Exchange> result = Promise.promise();
    private final LongConsumer shrunk;

    /** Let go once it has been written and cannot be needed again, since the reply may take an hour. */
    private @Nullable OutgoingRequest outgoing;

    private @Nullable OutboundConnection connection;
    private Future<Void> written = Future.succeededFuture();
    private @Nullable HttpClientResponse response;
    private @Nullable Buffer kept;
    private @Nullable Exchange earlySuccess;
    private long replyBytes;
    private long timer;

    /** @param shrunk told how many bytes of its own the request still holds, once it has been written */
    HttpCall(
            Vertx vertx,
            OutboundClient client,
            OutgoingRequest outgoing,
            HttpTarget target,
            Duration timeout,
            LongConsumer shrunk) {
        this.shrunk = shrunk;
        this.vertx = vertx;
        this.client = client;
        this.outgoing = outgoing;
        this.target = target;
        this.timeout = timeout;
    }

    /** @param guard null for a trusted destination */
    Future<Exchange> start(@Nullable OutboundGuard guard) {
        timer = vertx.setTimer(timeout.toMillis(), id -> timeOut());
        Future.succeededFuture()
                .compose(ignored ->
                        isLarge() ? client.requestOnNewConnection(options(), guard) : client.request(options(), guard))
                .compose(pooled -> sendPooled(pooled, guard))
                .onFailure(this::broken);
        return result.future();
    }

    private Future<HttpClientResponse> sendPooled(HttpClientRequest request, @Nullable OutboundGuard guard) {
        OutboundConnection pooled = OutboundConnection.of(request);
        boolean reused = pooled.used();
        // A server may close an idle connection just as we use it. That is no fault of its own, so it gets another try.
        return send(request, pooled)
                .recover(cause -> reused
                                && closed(cause)
                                && !pooled.replyBegan()
                                && !result.future().isComplete()
                        ? client.requestOnNewConnection(options(), guard)
                                .compose(fresh -> send(fresh, OutboundConnection.of(fresh)))
                        : Future.failedFuture(cause));
    }

    private Future<HttpClientResponse> send(HttpClientRequest request, OutboundConnection opened) {
        request.exceptionHandler(alsoFailsTheReply -> {});
        if (result.future().isComplete()) {
            opened.abort();
            return Future.failedFuture("too late");
        }
        connection = opened;
        boolean mayBeSentAgain = opened.used();
        byte[] body = requireNonNull(outgoing).body();
        written = request.end(Buffers.wrap(body));
        written.onSuccess(ignored -> letGo(mayBeSentAgain));
        // Handlers must be in place before the reply's first bytes, which rules out adding them further down a chain.
        return request.response().andThen(head -> {
            if (head.succeeded()) {
                response = head.result();
                head.result()
                        .exceptionHandler(this::broken)
                        .handler(this::read)
                        .endHandler(ended -> replied(judge(head.result())));
            }
        });
    }

    private void letGo(boolean mayBeSentAgain) {
        if (!result.future().isComplete()) {
            outgoing = mayBeSentAgain ? outgoing : null;
            shrunk.accept(ownBytes());
        }
    }

    /** Such a body goes on a new connection, so it need not be kept for a second try. */
    private boolean isLarge() {
        return requireNonNull(outgoing).body().length > DeliveryMemory.LARGE_BYTES;
    }

    private long ownBytes() {
        return outgoing == null || outgoing.verbatim() ? 0 : outgoing.body().length;
    }

    private void replied(Exchange exchange) {
        if (written.succeeded()) {
            finish(exchange);
        } else if (exchange.outcome() == AttemptOutcome.SUCCESS) {
            // Some servers answer first and read afterwards. To stop now would leave them part of the body.
            earlySuccess = exchange;
            written.onComplete(ended -> cutOff(exchange));
        } else {
            cutOff(exchange);
        }
    }

    private void timeOut() {
        cutOff(
                earlySuccess != null
                        ? earlySuccess
                        : failure(AttemptOutcome.TIMEOUT, "timed out after " + Times.format(timeout)));
    }

    private void read(Buffer chunk) {
        kept = kept == null ? Buffer.buffer() : kept;
        kept.appendBuffer(chunk, 0, Math.min(chunk.length(), KEPT_REPLY_BYTES - kept.length()));
        replyBytes += chunk.length();
        if (replyBytes > READ_REPLY_BYTES) {
            cutOff(judge(requireNonNull(response)));
        }
    }

    private Exchange judge(HttpClientResponse reply) {
        int status = reply.statusCode();
        if (!isValid(status)) {
            return new Exchange(AttemptOutcome.SERVER_ERROR, null, keptBody(), invalid(status), Duration.ZERO);
        }
        if (target.isSuccess(status)) {
            return new Exchange(AttemptOutcome.SUCCESS, status, keptBody(), null, Duration.ZERO);
        }
        String location = status / 100 == 3 ? reply.getHeader(HttpHeaders.LOCATION) : null;
        String error = "the destination answered " + status
                + (location == null
                        ? ""
                        : "; redirects are not followed, and this one's Location is " + location.split("\\?", 2)[0]);
        return new Exchange(
                status >= 500 ? AttemptOutcome.SERVER_ERROR : AttemptOutcome.REFUSED,
                status,
                keptBody(),
                Masking.text(error, target.secrets()),
                retryAfter(reply));
    }

    private Duration retryAfter(HttpClientResponse reply) {
        Duration header = RetryAfter.parse(reply.getHeader("Retry-After"), Instant.now());
        Chat chat = target.chat();
        if (chat == null) {
            return header;
        }
        byte[] bytes = kept == null ? new byte[0] : kept.getBytes();
        return RetryAfter.bounded(
                chat.retryAfter(header, new Body(bytes, "application/json", null, bytes.length).tree()));
    }

    private void broken(Throwable cause) {
        String error = closed(cause)
                ? "the connection was closed before the reply was complete"
                : ConnectionErrors.describe(cause, target.url().host());
        cutOff(failure(AttemptOutcome.CONNECTION_ERROR, Masking.text(error, target.secrets())));
    }

    private Exchange failure(AttemptOutcome outcome, String error) {
        Integer status = response == null ? null : response.statusCode();
        return status == null || isValid(status)
                ? new Exchange(outcome, status, keptBody(), error, Duration.ZERO)
                : new Exchange(outcome, null, keptBody(), invalid(status), Duration.ZERO);
    }

    /** Three digits. Netty takes any number, and the history has no room for all of them. */
    private static boolean isValid(int status) {
        return status >= 100 && status <= 999;
    }

    private static String invalid(int status) {
        return "the destination answered " + status + ", which is not an HTTP status";
    }

    private void cutOff(Exchange exchange) {
        // Once the attempt has ended, the connection may be another's.
        OutboundConnection own = result.future().isComplete() ? null : connection;
        finish(exchange);
        if (own != null) {
            own.abort();
        }
    }

    private void finish(Exchange exchange) {
        vertx.cancelTimer(timer);
        // A connection that is still being made keeps this call, and must not keep its body.
        outgoing = null;
        result.tryComplete(exchange);
    }

    private byte[] keptBody() {
        if (kept == null) {
            return new byte[0];
        }
        String masked = Masking.text(kept.toString(ISO_8859_1), target.secrets());
        return (replyBytes > kept.length() ? maskCutSecret(masked) : masked).getBytes(ISO_8859_1);
    }

    /** The cut may fall inside a credential, whose start would then match nothing. */
    private String maskCutSecret(String text) {
        int longest = 0;
        for (String secret : target.secrets()) {
            for (int length = secret.length(); length > longest; length--) {
                if (text.regionMatches(text.length() - length, secret, 0, length)) {
                    longest = length;
                }
            }
        }
        return longest == 0 ? text : text.substring(0, text.length() - longest) + Masking.MASK;
    }

    /** No connect timeout: Vert.x leaves its timer running after a refusal, and with it the whole pool. */
    private RequestOptions options() {
        Url url = target.url();
        OutgoingRequest request = requireNonNull(outgoing);
        return new RequestOptions()
                .setMethod(HttpMethod.valueOf(request.method()))
                .setSsl(url.scheme().equals("https"))
                .setHost(url.host().contains(":") ? "[" + url.host() + "]" : url.host())
                .setPort(url.port())
                .setURI(request.target())
                .setHeaders(request.headers());
    }

    private static boolean closed(Throwable cause) {
        return cause instanceof HttpClosedException
                || (cause instanceof IOException
                        && !(cause instanceof ConnectException)
                        && !(cause instanceof NoRouteToHostException)
                        && !(cause instanceof UnknownHostException)
                        && !(cause instanceof OutboundGuard.Refused)
                        && !ConnectionErrors.isTls(cause));
    }
}
