package io.sluice.loadtest.rig;

import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.http.HttpServerOptions;
import io.vertx.core.http.HttpServerRequest;
import java.time.Duration;
import java.util.BitSet;
import org.HdrHistogram.Histogram;

/**
 * A destination that notes which events arrive, by the number that each has as its idempotency key. Beside /sink it
 * has /slow, and /hang, which never answers.
 */
public final class CountingSink implements AutoCloseable {
    public static final String KEY_HEADER = "X-GitHub-Delivery";
    /** System.nanoTime() of when a request was due to be sent. */
    public static final String SENT_HEADER = "X-Sent-At";

    private static final long SLOW_MILLIS = 200;

    private final Vertx vertx =
            Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1).setPreferNativeTransport(true));
    private final BitSet arrived = new BitSet();
    private final Histogram micros = new Histogram(3);
    private final int port;
    private long distinct;
    private long duplicates;
    private long lastArrivalNanos;
    private volatile boolean down;

    public CountingSink() {
        port = vertx.createHttpServer(
                        new HttpServerOptions().setHttp2ClearTextEnabled(false).setMaxChunkSize(64 * 1024))
                .exceptionHandler(closesNext -> {})
                .requestHandler(request -> request.endHandler(ended -> answer(request)))
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();
    }

    /** As YAML. */
    public String destination(String path, String settings) {
        return "{name: %1$s, url: 'http://127.0.0.1:%2$d/%1$s', %3$s}".formatted(path, port, settings);
    }

    /** While down it answers 503, and counts nothing. */
    public void setDown(boolean wanted) {
        down = wanted;
    }

    public synchronized long distinct() {
        return distinct;
    }

    public synchronized long duplicates() {
        return duplicates;
    }

    public synchronized long lastArrivalNanos() {
        return lastArrivalNanos;
    }

    /** How many of these events have not arrived. */
    public synchronized int missing(BitSet events) {
        BitSet absent = (BitSet) events.clone();
        absent.andNot(arrived);
        return absent.cardinality();
    }

    /** The 99th percentile from request to arrival, in milliseconds, since this was last asked. */
    public synchronized double takeP99() {
        double p99 = micros.getValueAtPercentile(99) / 1000.0;
        micros.reset();
        return p99;
    }

    /** The longest time from request to arrival, since this or the percentile was last asked. */
    public synchronized Duration takeSlowest() {
        Duration slowest = Duration.ofNanos(micros.getMaxValue() * 1000);
        micros.reset();
        return slowest;
    }

    @Override
    public void close() {
        vertx.close().await();
    }

    private void answer(HttpServerRequest request) {
        if (down) {
            request.response().setStatusCode(503).end();
        } else if (request.path().equals("/sink")) {
            note(request);
            request.response().end();
        } else if (request.path().equals("/slow")) {
            note(request);
            vertx.setTimer(SLOW_MILLIS, id -> request.response().end());
        }
    }

    private synchronized void note(HttpServerRequest request) {
        int key = Integer.parseInt(request.getHeader(KEY_HEADER));
        if (arrived.get(key)) {
            duplicates++;
            return;
        }
        arrived.set(key);
        distinct++;
        lastArrivalNanos = System.nanoTime();
        String sentAt = request.getHeader(SENT_HEADER);
        if (sentAt != null) {
            micros.recordValue(Math.max(0, lastArrivalNanos - Long.parseLong(sentAt)) / 1000);
        }
    }
}
