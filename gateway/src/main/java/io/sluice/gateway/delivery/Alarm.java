package io.sluice.gateway.delivery;

import io.vertx.core.Vertx;
import java.util.concurrent.TimeUnit;

/** A timer that keeps only the earliest of the times that it is given. For one verticle. */
final class Alarm {
    private final Vertx vertx;
    private final Runnable action;
    private long timer = -1;
    private long ringsAtNanos;

    Alarm(Vertx vertx, Runnable action) {
        this.vertx = vertx;
        this.action = action;
    }

    void ringWithin(long millis) {
        long at = System.nanoTime() + TimeUnit.MILLISECONDS.toNanos(millis);
        if (timer >= 0 && ringsAtNanos - at <= 0) {
            return;
        }
        vertx.cancelTimer(timer);
        ringsAtNanos = at;
        timer = vertx.setTimer(millis, id -> {
            timer = -1;
            action.run();
        });
    }
}
