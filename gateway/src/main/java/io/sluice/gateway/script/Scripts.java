package io.sluice.gateway.script;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.support.Daemons;
import io.sluice.gateway.support.Failures;
import io.sluice.router.Json;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Supplier;

/** Runs scripts off the event loops. Verticles share it. It has no thread and no engine until one is needed. */
public final class Scripts {
    private static final int MOST_WAITING = 2048;
    private static final int MOST_WAITING_EACH = 256;
    /** Behind a script that loops, a full queue would take minutes, and its callers hold leases and connections. */
    private static final long LONGEST_WAIT_NANOS = Duration.ofSeconds(10).toNanos();

    private record Job(Supplier<ScriptResult> work, CompletableFuture<ScriptResult> result, long queuedNanos) {}

    private final Turns<Job> turns = new Turns<>(EnginePool.SIZE, MOST_WAITING, MOST_WAITING_EACH);
    private final ExecutorService threads = Executors.newCachedThreadPool(Daemons.named("sluice-script"));

    /**
     * Calls the script's handler. The future completes on the caller's context, and never fails.
     *
     * @param owner whose turn this takes: the bridge
     * @param request like the context, it is read on another thread, and must not change meanwhile
     */
    public Future<ScriptResult> run(Script script, String owner, JsonNode request, JsonNode context) {
        Job job = new Job(() -> call(script, request, context), new CompletableFuture<>(), System.nanoTime());
        if (!enqueue(owner, job)) {
            return Future.succeededFuture(new ScriptResult.Busy());
        }
        Context caller = Vertx.currentContext();
        return caller == null
                ? Future.fromCompletionStage(job.result())
                : Future.fromCompletionStage(job.result(), caller);
    }

    private synchronized boolean enqueue(String owner, Job job) {
        boolean queued = turns.offer(owner, job);
        startNext();
        return queued;
    }

    private synchronized void finished(String owner) {
        turns.finished(owner);
        startNext();
    }

    private void startNext() {
        Turns.Turn<Job> turn = turns.next();
        if (turn != null) {
            threads.execute(() -> take(turn));
        }
    }

    private void take(Turns.Turn<Job> turn) {
        Job job = turn.work();
        ScriptResult result;
        try {
            result = System.nanoTime() - job.queuedNanos() > LONGEST_WAIT_NANOS
                    ? new ScriptResult.Busy()
                    : job.work().get();
        } catch (RuntimeException | StackOverflowError e) {
            result = new ScriptResult.Failed("the script could not be run: " + Failures.describe(e), List.of());
        }
        finished(turn.owner());
        job.result().complete(result);
    }

    private static ScriptResult call(Script script, JsonNode request, JsonNode context) {
        byte[] arguments = Json.bytes(Json.array().add(request).add(context));
        if (arguments.length > Order.MAX_ARGUMENT_BYTES) {
            return new ScriptResult.Failed(
                    "the request is too large for a script: the most is " + Order.MAX_ARGUMENT_BYTES + " bytes of JSON",
                    List.of());
        }
        ExactNumbers numbers = new ExactNumbers(request);
        ScriptResult result =
                EnginePool.SHARED.run(new Order(script.kind(), script.source(), arguments, numbers.anyHuge()));
        return result instanceof ScriptResult.Returned returned
                ? new ScriptResult.Returned(numbers.restore(returned.value()), returned.logs())
                : result;
    }
}
