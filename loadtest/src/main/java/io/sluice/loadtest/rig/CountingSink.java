package io.sluice.loadtest.rig;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpServerOptions;
import java.util.BitSet;

/** A destination that notes which events arrive. Each carries its own number as its idempotency key. */
public final class CountingSink implements AutoCloseable {
    public static final String KEY_HEADER = "X-GitHub-Delivery";

    private final Vertx vertx =
            Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1).setPreferNativeTransport(true));
    private final BitSet arrived = new BitSet();
    private final int port;
    private long distinct;
    private long duplicates;

    public CountingSink() {
        port = vertx.createHttpServer(new HttpServerOptions().setHttp2ClearTextEnabled(false))
                .requestHandler(request -> request.endHandler(ended -> {
                    note(Integer.parseInt(request.getHeader(KEY_HEADER)));
                    request.response().end();
                }))
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
    }

    public String url() {
        return "http://127.0.0.1:" + port + "/sink";
    }

    public synchronized long distinct() {
        return distinct;
    }

    public synchronized long duplicates() {
        return duplicates;
    }

    @Override
    public void close() {
        vertx.close().await();
    }

    private synchronized void note(int key) {
        if (arrived.get(key)) {
            duplicates++;
        } else {
            arrived.set(key);
            distinct++;
        }
    }
}
