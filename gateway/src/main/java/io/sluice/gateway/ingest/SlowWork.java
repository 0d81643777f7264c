package io.sluice.gateway.ingest;

import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.support.Daemons;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.Semaphore;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Gives each bridge that has expressions threads of its own, so that a slow one holds up no other. Verticles share it. */
public final class SlowWork {
    private static final int THREADS = 2;
    private static final int MAX_WAITING = 1024;
    private static final long MAX_WAIT_NANOS = TimeUnit.SECONDS.toNanos(3);

    private final Map<BridgeKey, ThreadPoolExecutor> pools = new ConcurrentHashMap<>();
    /** The tree of a large body takes so much memory that all these threads together may build only one. */
    private final Semaphore largeBodies = new Semaphore(1, true);

    /** Call it on an event loop. Work that waits too long for its turn is not run, and gives {@code overloaded}. */
    <T> Future<T> run(BridgeKey bridge, boolean large, Callable<T> work, T overloaded) {
        long deadline = System.nanoTime() + MAX_WAIT_NANOS;
        CompletableFuture<T> result = new CompletableFuture<>();
        try {
            pools.computeIfAbsent(bridge, SlowWork::pool).execute(() -> {
                try {
                    result.complete(runBy(deadline, large, work, overloaded));
                } catch (Throwable e) {
                    // Even after an Error, the sender must be answered.
                    result.completeExceptionally(e);
                }
            });
        } catch (RejectedExecutionException full) {
            return Future.succeededFuture(overloaded);
        }
        return Future.fromCompletionStage(result, Vertx.currentContext());
    }

    private <T> T runBy(long deadline, boolean large, Callable<T> work, T overloaded) throws Exception {
        long left = deadline - System.nanoTime();
        if (left < 0 || (large && !largeBodies.tryAcquire(left, TimeUnit.NANOSECONDS))) {
            return overloaded;
        }
        try {
            return work.call();
        } finally {
            largeBodies.release(large ? 1 : 0);
        }
    }

    private static ThreadPoolExecutor pool(BridgeKey bridge) {
        return Daemons.boundedPool(THREADS, MAX_WAITING, Daemons.named("sluice-rules-" + bridge));
    }
}
