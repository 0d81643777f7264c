package io.sluice.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.cli.client.Patience;
import io.sluice.gateway.config.Url;
import io.sluice.gateway.delivery.RequestTargets;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.outbound.ConnectionErrors;
import io.sluice.gateway.outbound.OutboundConnection;
import io.sluice.gateway.support.Buffers;
import io.sluice.gateway.support.Failures;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.file.FileSystemOptions;
import io.vertx.core.http.HttpClient;
import io.vertx.core.http.HttpClientOptions;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.HttpMethod;
import io.vertx.core.http.RequestOptions;
import io.vertx.core.net.SocketAddress;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.time.Duration;
import java.util.Base64;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * Sends stored requests to a developer's application, one at a time. It uses Vert.x because the JDK's client sorts
 * headers, adds its own, and spoils bytes beyond ASCII.
 */
final class Forwarder implements AutoCloseable {
    private static final int CONNECT_TIMEOUT_MILLIS = 5000;

    /** @param status null when the application took the request, and did not answer in time */
    record Result(@Nullable Integer status, Duration took) {}

    private final Vertx vertx = Vertx.vertx(new VertxOptions()
            .setEventLoopPoolSize(1)
            .setFileSystemOptions(new FileSystemOptions().setClassPathResolvingEnabled(false)));
    private final Context context = vertx.getOrCreateContext();

    /** A connection for each request: an application that reloads itself would leave a kept one dead. */
    private final HttpClient http = vertx.createHttpClient(
            new HttpClientOptions().setKeepAlive(false).setConnectTimeout(CONNECT_TIMEOUT_MILLIS));

    private final Url url;
    private final boolean forwardPath;
    private final Duration timeout;
    private final Patience patience;

    Forwarder(Url url, boolean forwardPath, Duration timeout, Consumer<String> notices) {
        this.url = url;
        this.forwardPath = forwardPath;
        this.timeout = timeout;
        this.patience = new Patience(Duration.ofSeconds(1), notices);
    }

    /**
     * Waits for as long as the application is down. A time-out is not tried again: the application has the request, and
     * is most likely at a breakpoint.
     */
    Result send(String eventId, Message message) throws InterruptedException {
        while (true) {
            try {
                Result result = tryEachAddress(options(eventId, message), message.body());
                patience.over();
                return result;
            } catch (IOException e) {
                patience.waitOut(eventId + " waits for " + url + " (" + Failures.describe(e) + ")");
            }
        }
    }

    /** A development server on "localhost" often listens on only one of IPv4 and IPv6. */
    private Result tryEachAddress(RequestOptions options, byte[] body) throws IOException, InterruptedException {
        Throwable first = null;
        for (InetAddress address : InetAddress.getAllByName(url.host())) {
            options.setServer(SocketAddress.inetSocketAddress(new InetSocketAddress(address, url.port())));
            long start = System.nanoTime();
            CompletableFuture<Integer> status = new CompletableFuture<>();
            context.runOnContext(ignored -> http.request(options)
                    .compose(request -> exchange(request, body))
                    .onComplete(status::complete, status::completeExceptionally));
            try {
                return new Result(status.get(), Duration.ofNanos(System.nanoTime() - start));
            } catch (ExecutionException e) {
                if (e.getCause() instanceof TimeoutException) {
                    return new Result(null, timeout);
                }
                first = requireNonNullElse(first, e.getCause());
            }
        }
        throw new IOException(ConnectionErrors.describe(requireNonNull(first), url.host()), first);
    }

    /** Only the status matters, so the connection is closed without waiting for the reply's body. */
    private Future<Integer> exchange(HttpClientRequest request, byte[] body) {
        OutboundConnection connection = OutboundConnection.of(request);
        return request.send(Buffers.wrap(body))
                .timeout(timeout.toMillis(), TimeUnit.MILLISECONDS)
                .compose(reply -> reply.end()
                        .timeout(1, TimeUnit.SECONDS)
                        .transform(ignored -> Future.succeededFuture(reply.statusCode())))
                .onComplete(ignored -> connection.abort());
    }

    private RequestOptions options(String eventId, Message message) {
        RequestOptions options = new RequestOptions()
                .setMethod(HttpMethod.valueOf(message.method()))
                .setSsl(url.scheme().equals("https"))
                .setHost(url.host())
                .setPort(url.port())
                .setURI(RequestTargets.of(url, forwardPath ? message.path() : "", forwardPath ? message.query() : ""));
        message.headers().forEach(line -> options.addHeader(line.getKey(), line.getValue()));
        if (url.user() != null) {
            String pair = url.user() + ":" + requireNonNullElse(url.password(), "");
            options.putHeader("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8)));
        }
        return options.putHeader("Sluice-Event-Id", eventId);
    }

    @Override
    public void close() {
        vertx.close();
    }
}
