package io.sluice.gateway.support;

import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.util.concurrent.Callable;

/** Runs hashing, parsing and compression of large bodies off the event loops, few at a time. Verticles share it. */
public final class HeavyWork {
    /** Each thread may hold the tree of one body of the largest size. */
    private static final long HEAP_FOR_EACH_THREAD = 512L * 1024 * 1024;

    private final WorkerExecutor workers;

    public HeavyWork(Vertx vertx) {
        Runtime runtime = Runtime.getRuntime();
        long threads = Math.min(runtime.availableProcessors(), runtime.maxMemory() / HEAP_FOR_EACH_THREAD);
        workers = vertx.createSharedWorkerExecutor("sluice-heavy", (int) Math.max(1, threads));
    }

    /** Light work runs at once, on the caller's thread. */
    public <T> Future<T> run(boolean heavy, Callable<T> work) {
        if (heavy) {
            return workers.executeBlocking(work, false);
        }
        try {
            return Future.succeededFuture(work.call());
        } catch (Exception e) {
            return Future.failedFuture(e);
        }
    }
}
