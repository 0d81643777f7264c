package io.sluice.loadtest.faults;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;

/** The noisy tenant's destinations. Until it is calmed, /hang never answers and /deaf does not even read. */
final class NoisySink implements AutoCloseable {
    private final Vertx vertx =
            Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1).setPreferNativeTransport(true));
    private final Set<String> delivered = ConcurrentHashMap.newKeySet();
    private final List<HttpServerRequest> held = new ArrayList<>();
    private final int port;
    private boolean calm;

    NoisySink() {
        HttpServerOptions options = new HttpServerOptions()
                .setHttp2ClearTextEnabled(false)
                .setAcceptBacklog(8192)
                .setMaxHeaderSize(64 * 1024)
                .setMaxInitialLineLength(32 * 1024);
        port = vertx.createHttpServer(options)
                .exceptionHandler(closesNext -> {})
                .requestHandler(this::receive)
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
    }

    /** @param path /hang, /deaf, or any other for one that answers 200 */
    String url(String path) {
        return "http://127.0.0.1:" + port + path;
    }

    /** How many different deliveries it has answered with 200. */
    int delivered() {
        return delivered.size();
    }

    synchronized void calm() {
        calm = true;
        held.forEach(this::accept);
        held.clear();
    }

    @Override
    public void close() {
        vertx.close().await();
    }

    private synchronized void receive(HttpServerRequest request) {
        request.exceptionHandler(closesNext -> {});
        if (!calm && request.path().startsWith("/deaf")) {
            held.add(request.pause());
        } else {
            request.endHandler(ended -> afterBody(request));
        }
    }

    private synchronized void afterBody(HttpServerRequest request) {
        if (!calm && request.path().startsWith("/hang")) {
            held.add(request);
        } else {
            accept(request);
        }
    }

    private void accept(HttpServerRequest request) {
        if (request.isEnded()) {
            delivered.add(request.getHeader("Sluice-Delivery-Id"));
            request.response().end();
        } else {
            request.endHandler(ended -> accept(request)).resume();
        }
    }
}
