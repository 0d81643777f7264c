package io.sluice.gateway.admin.tools;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.config.Url;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Times;
import io.sluice.gateway.outbound.ConnectionErrors;
import io.sluice.gateway.outbound.OutboundClient;
import io.sluice.gateway.outbound.OutboundConnection;
import io.sluice.gateway.outbound.OutboundGuard;
import io.sluice.router.Json;
import io.sluice.verifiers.WebhookRequest;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpClientResponse;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.PoolOptions;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.TrustOptions;
import java.time.Duration;
import java.util.Base64;
import org.jspecify.annotations.Nullable;

/** Sends a test request on a connection of its own, and reads a bounded reply. Redirects are not followed. */
final class TestExchange {
    private static final int MAX_REPLY_BYTES = 256 * 1024;

    private final Vertx vertx;
    private final TestRequest request;
    private final Promise<ObjectNode> result = Promise.promise();
    private final Buffer body = Buffer.buffer();
    private final long started = System.nanoTime();
    private @Nullable HttpClientRequest opened;
    private @Nullable HttpClientResponse response;
    private boolean truncated;

    TestExchange(Vertx vertx, TestRequest request) {
        this.vertx = vertx;
        this.request = request;
    }

    /** Fails only when the guard refuses the address. Any other failure is told in the answer. */
    Future<ObjectNode> run(OutboundGuard guard) {
        HttpClientOptions settings = new HttpClientOptions()
                .setConnectTimeout((int) request.timeout().toMillis());
        if (request.certificate() != null) {
            settings.setVerifyHost(false).setTrustOptions(TrustOptions.wrap(request.certificate()));
        }
        OutboundClient client = new OutboundClient(vertx, settings, new PoolOptions());
        long timer = vertx.setTimer(
                request.timeout().toMillis(), id -> finish("timed out after " + Times.format(request.timeout())));
        Future.succeededFuture()
                .compose(ignored -> client.request(options(), request.toOwnListener() ? null : guard))
                .compose(this::send)
                .onFailure(this::broken);
        return result.future().andThen(ended -> {
            vertx.cancelTimer(timer);
            if (opened != null) {
                OutboundConnection.of(opened).abort();
            }
            client.close();
        });
    }

    private RequestOptions options() {
        Url url = request.address();
        RequestOptions options = new RequestOptions()
                .setMethod(HttpMethod.valueOf(request.draft().method()))
                .setSsl(url.scheme().equals("https"))
                .setHost(url.host().contains(":") ? "[" + url.host() + "]" : url.host())
                .setPort(url.port())
                .setURI((url.path().isEmpty() ? "/" : url.path()) + (url.query() == null ? "" : "?" + url.query()));
        WebhookRequest wire = request.draft().request();
        wire.headers().forEach(line -> options.addHeader(line.getKey(), line.getValue()));
        if (url.user() != null && wire.header("Authorization") == null) {
            String pair = url.user() + ":" + requireNonNullElse(url.password(), "");
            options.addHeader("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
        }
        return options;
    }

    private Future<HttpClientResponse> send(HttpClientRequest sending) {
        opened = sending.exceptionHandler(alsoFailsTheReply -> {});
        return sending.send(Buffer.buffer(request.draft().body())).andThen(head -> {
            if (head.succeeded()) {
                response = head.result()
                        .exceptionHandler(this::broken)
                        .handler(this::read)
                        .endHandler(ended -> finish(null));
            }
        });
    }

    private void read(Buffer chunk) {
        int room = MAX_REPLY_BYTES - body.length();
        body.appendBuffer(chunk, 0, Math.min(chunk.length(), room));
        if (chunk.length() > room) {
            truncated = true;
            finish(null);
        }
    }

    private void broken(Throwable cause) {
        if (cause instanceof OutboundGuard.Refused) {
            result.tryFail(
                    new ApiError(
                            422,
                            "Nothing was sent to " + request.address().host()
                                    + ", which is not a public address. To reach it, add it to outbound.allow in the configuration file."));
        } else {
            finish(ConnectionErrors.describe(cause, request.address().host()));
        }
    }

    private void finish(@Nullable String error) {
        if (result.future().isComplete()) {
            return;
        }
        ObjectNode answer = Json.object().put("status", response == null ? null : response.statusCode());
        ObjectNode headers = answer.putObject("headers");
        if (response != null) {
            MultiMap lines = response.headers();
            lines.names().forEach(name -> headers.put(name, masked(String.join(", ", lines.getAll(name)))));
        }
        // A cut may fall inside what is withheld, whose start would then match nothing.
        boolean showable = request.withheld().isEmpty() || (!truncated && error == null);
        result.complete(answer.put("body", showable ? masked(body.toString(UTF_8)) : "")
                .put("truncated", truncated)
                .put(
                        "duration_ms",
                        Duration.ofNanos(System.nanoTime() - started).toMillis())
                .put("error", error == null ? null : masked(error)));
    }

    private String masked(String text) {
        return Masking.text(text, request.withheld());
    }
}
