package io.sluice.gateway.preview;

import io.sluice.gateway.event.Times;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.time.Duration;
import java.util.Iterator;
import java.util.concurrent.Callable;
import java.util.function.BooleanSupplier;
import java.util.function.Function;

/** The time and the threads that one preview may use. For one verticle. */
final class Allowance {
    /** The preview must stop, and answer with what it has. */
    static final class Spent extends RuntimeException {
        private static final long serialVersionUID = 1;

        Spent(String why) {
            super(why, null, false, false);
        }
    }

    private final WorkerExecutor workers;
    private final Duration time;
    private final BooleanSupplier abandoned;
    private final long started = System.nanoTime();

    Allowance(WorkerExecutor workers, Duration time, BooleanSupplier abandoned) {
        this.workers = workers;
        this.time = time;
        this.abandoned = abandoned;
    }

    /** Runs a step off the event loop, or fails with {@link Spent}. */
    <T> Future<T> work(Callable<T> step) {
        if (abandoned.getAsBoolean()) {
            return Future.failedFuture(new Spent("its caller left"));
        }
        if (System.nanoTime() - started > time.toNanos()) {
            return Future.failedFuture(new Spent("a preview may take " + Times.format(time)));
        }
        return workers.executeBlocking(step, false);
    }

    /** One step after another, up to the first that fails. Unlike a chain of futures, it does not grow the stack. */
    <T> Future<Void> inTurn(Iterator<T> items, Function<T, Future<?>> step) {
        Promise<Void> done = Promise.promise();
        next(items, step, done);
        return done.future();
    }

    private static <T> void next(Iterator<T> items, Function<T, Future<?>> step, Promise<Void> done) {
        if (!items.hasNext()) {
            done.complete();
            return;
        }
        Future.succeededFuture(items.next())
                .compose(item -> step.apply(item).mapEmpty())
                .onSuccess(ended -> Vertx.currentContext().runOnContext(turn -> next(items, step, done)))
                .onFailure(done::fail);
    }
}
