package io.sluice.loadtest.faults;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.net.NetClient;
import io.vertx.core.net.NetSocket;
import java.util.concurrent.atomic.AtomicInteger;

/** Carries TCP to a loopback port, and can lose everything without a word, as a failed switch or a firewall does. */
final class Network implements AutoCloseable {
    private final Vertx vertx =
            Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1).setPreferNativeTransport(true));
    private final NetClient client = vertx.createNetClient();
    private final int port;
    private final AtomicInteger era = new AtomicInteger();
    private volatile boolean dropping;

    Network(int target) {
        port = vertx.createNetServer()
                .connectHandler(caller -> connect(caller, target))
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
    }

    int port() {
        return port;
    }

    /** The connections that are open now stay silent for ever. */
    void drop() {
        dropping = true;
        era.incrementAndGet();
    }

    void mend() {
        era.incrementAndGet();
        dropping = false;
    }

    @Override
    public void close() {
        vertx.close().await();
    }

    private void connect(NetSocket caller, int target) {
        int born = era.get();
        if (dropping) {
            return;
        }
        caller.pause();
        client.connect(target, "127.0.0.1").onFailure(failure -> caller.close()).onSuccess(callee -> {
            pass(caller, callee, born);
            pass(callee, caller, born);
        });
    }

    private void pass(NetSocket from, NetSocket to, int born) {
        from.exceptionHandler(closesNext -> {})
                .handler(bytes -> {
                    if (era.get() == born) {
                        to.write(bytes);
                    }
                })
                .endHandler(ended -> {
                    if (era.get() == born) {
                        to.close();
                    }
                })
                .resume();
    }
}
