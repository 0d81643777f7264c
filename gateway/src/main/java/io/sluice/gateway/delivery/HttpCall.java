package io.sluice.gateway.delivery;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.util.Objects.requireNonNull;

import io.sluice.gateway.chat.Chat;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.config.Url;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Times;
import io.sluice.gateway.metrics.AttemptOutcome;
import io.sluice.gateway.outbound.OutboundGuard;
import io.sluice.gateway.support.Buffers;
import io.sluice.gateway.support.Failures;
import io.sluice.router.view.Body;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpClosedException;
import io.vertx.core.http.HttpConnection;
import io.vertx.core.http.HttpHeaders;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import java.io.IOException;
import java.net.ConnectException;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** One request and its reply, under one deadline. */
final class HttpCall {
    private static final int KEPT_REPLY_BYTES = 4096;
    /** Reading a reply to its end lets the connection be used again, but is not worth more than this. */
    private static final int READ_REPLY_BYTES = 256 * 1024;

    private final Vertx vertx;
    private final HttpClientAgent client;
    private final Set<HttpConnection> usedConnections;
    private final OutgoingRequest outgoing;
    private final HttpTarget target;
    private final Duration timeout;
    private final Promise<Exchange> result = Promise.promise();
    private @Nullable HttpClientRequest request;
    private @Nullable HttpClientResponse response;
    private @Nullable Buffer kept;
    private long replyBytes;
    private long timer;

    HttpCall(
            Vertx vertx,
            HttpClientAgent client,
            Set<HttpConnection> usedConnections,
            OutgoingRequest outgoing,
            HttpTarget target,
            Duration timeout) {
        this.vertx = vertx;
        this.client = client;
        this.usedConnections = usedConnections;
        this.outgoing = outgoing;
        this.target = target;
        this.timeout = timeout;
    }

    /** @param guard null for a trusted destination */
    Future<Exchange> start(@Nullable OutboundGuard guard) {
        timer = vertx.setTimer(
                timeout.toMillis(),
                id -> cutOff(failure(AttemptOutcome.TIMEOUT, "timed out after " + Times.format(timeout))));
        Future.succeededFuture()
                .compose(ignored -> guard == null
                        ? open(options())
                        : guard.pin(vertx, options()).compose(this::open))
                .onFailure(this::broken);
        return result.future();
    }

    private Future<HttpClientResponse> open(RequestOptions options) {
        return client.request(options).compose(pooled -> sendPooled(pooled, options));
    }

    private Future<HttpClientResponse> sendPooled(HttpClientRequest pooled, RequestOptions options) {
        boolean reused = !usedConnections.add(pooled.connection());
        // A server may close an idle connection just as we use it. That is no fault of its own, so it gets another try.
        return send(pooled)
                .recover(cause -> reused && closed(cause) && !result.future().isComplete()
                        ? sendOnNewConnection(options)
                        : Future.failedFuture(cause));
    }

    private Future<HttpClientResponse> sendOnNewConnection(RequestOptions options) {
        return client.connect(options).compose(connection -> {
            result.future().onComplete(ignored -> connection.close());
            return connection.request(options).compose(this::send);
        });
    }

    private Future<HttpClientResponse> send(HttpClientRequest opened) {
        request = opened.exceptionHandler(alsoFailsTheReply -> {});
        if (result.future().isComplete()) {
            opened.reset();
            return Future.failedFuture("too late");
        }
        // Handlers must be in place before the reply's first bytes, which rules out adding them further down a chain.
        return opened.send(Buffers.wrap(outgoing.body())).andThen(head -> {
            if (head.succeeded()) {
                response = head.result();
                head.result()
                        .exceptionHandler(this::broken)
                        .handler(this::read)
                        .endHandler(ended -> finish(judge(head.result())));
            }
        });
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
        String error =
                closed(cause) ? "the connection was closed before the reply was complete" : Failures.describe(cause);
        finish(failure(AttemptOutcome.CONNECTION_ERROR, Masking.text(error, target.secrets())));
    }

    private Exchange failure(AttemptOutcome outcome, String error) {
        return new Exchange(outcome, response == null ? null : response.statusCode(), keptBody(), error, Duration.ZERO);
    }

    private void cutOff(Exchange exchange) {
        finish(exchange);
        if (request != null) {
            request.reset();
        }
    }

    private void finish(Exchange exchange) {
        vertx.cancelTimer(timer);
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

    private RequestOptions options() {
        Url url = target.url();
        return new RequestOptions()
                .setMethod(HttpMethod.valueOf(outgoing.method()))
                .setSsl(url.scheme().equals("https"))
                .setHost(url.host().contains(":") ? "[" + url.host() + "]" : url.host())
                .setPort(url.port())
                .setURI(outgoing.target())
                .setHeaders(outgoing.headers());
    }

    private static boolean closed(Throwable cause) {
        return cause instanceof HttpClosedException
                || (cause instanceof IOException
                        && !(cause instanceof ConnectException)
                        && !(cause instanceof UnknownHostException)
                        && !(cause instanceof OutboundGuard.Refused)
                        && !(cause instanceof javax.net.ssl.SSLHandshakeException));
    }
}
