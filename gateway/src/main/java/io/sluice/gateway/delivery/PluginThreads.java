package io.sluice.gateway.delivery;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.NullNode;
import io.sluice.gateway.action.Action;
import io.sluice.gateway.action.ActionCall;
import io.sluice.gateway.action.ActionFailure;
import io.sluice.gateway.support.Daemons;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.SynchronousQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;

/** Runs plug-ins' actions off the event loop. Each has threads of its own, so that one that hangs holds up no other. */
final class PluginThreads {
    private static final int THREADS_FOR_EACH_ACTION = 256;

    private final Map<String, ThreadPoolExecutor> pools = new HashMap<>();

    Future<JsonNode> run(Action action, ActionCall call) {
        Context context = Vertx.currentContext();
        Promise<JsonNode> result = Promise.promise();
        try {
            var running = pools.computeIfAbsent(action.getClass().getName(), PluginThreads::pool)
                    .submit(() -> {
                        Thread.currentThread()
                                .setContextClassLoader(action.getClass().getClassLoader());
                        try {
                            JsonNode reply = requireNonNullElse(action.run(call), NullNode.getInstance());
                            context.runOnContext(ignored -> result.tryComplete(reply));
                        } catch (Throwable e) {
                            // A plug-in may throw anything, such as NoClassDefFoundError for a library that is missing.
                            context.runOnContext(ignored -> result.tryFail(e));
                        }
                    });
            long timer = context.owner().setTimer(call.timeout().toMillis(), id -> {
                result.tryFail(new TimeoutException());
                running.cancel(true);
            });
            return result.future().onComplete(ignored -> context.owner().cancelTimer(timer));
        } catch (RejectedExecutionException e) {
            return Future.failedFuture(
                    ActionFailure.unavailable(THREADS_FOR_EACH_ACTION + " calls of this action are still running"));
        }
    }

    private static ThreadPoolExecutor pool(String name) {
        return new ThreadPoolExecutor(
                0,
                THREADS_FOR_EACH_ACTION,
                30,
                TimeUnit.SECONDS,
                new SynchronousQueue<>(),
                Daemons.named("sluice-action-" + name));
    }
}
