package io.sluice.gateway.delivery;

import io.sluice.gateway.chat.Chat;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Shape;
import io.sluice.gateway.config.Transform;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.script.Scripts;
import io.sluice.gateway.support.Failures;
import io.sluice.gateway.support.HeavyWork;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import java.util.List;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;

/** Runs each step of a {@link Shaping} on a thread that can afford it. What waits here is bounded by the lanes. */
final class Shaper {
    private final WorkerExecutor slow;
    /** One thread, since the tree of a large body can take much of the heap. */
    private final WorkerExecutor slowAndLarge;

    private final HeavyWork heavyWork;
    private final Scripts scripts;

    Shaper(Vertx vertx, HeavyWork heavyWork, Scripts scripts) {
        slow = vertx.createSharedWorkerExecutor(
                "sluice-shape", Math.max(2, Runtime.getRuntime().availableProcessors()));
        slowAndLarge = vertx.createSharedWorkerExecutor("sluice-shape-large", 1);
        this.heavyWork = heavyWork;
        this.scripts = scripts;
    }

    /** Never fails. */
    Future<Shaped> shape(Event event, Shape shape, @Nullable Chat chat, Config config) {
        Shaping shaping = new Shaping(event, shape.template(), chat, config);
        boolean large = event.message().heavy();
        Future<Shaped> shaped;
        if (shape.transform() instanceof Transform.JavaScript javaScript) {
            shaped = run(false, large, shaping::scriptRequest)
                    .compose(request ->
                            scripts.run(javaScript.script(), event.bridge().toString(), request, Json.object()))
                    .compose(result -> run(true, large, () -> shaping.after(result)));
        } else if (shape.transform() instanceof Transform.Selection selection) {
            shaped = run(selection.selector().mayBeSlow(), large, () -> shaping.select(selection.selector()));
        } else {
            shaped = run(false, large, shaping::untransformed);
        }
        return shaped.otherwise(failure -> Shaping.failed(Failures.describe(failure), List.of()));
    }

    private <T> Future<T> run(boolean mayBeSlow, boolean large, Callable<T> step) {
        return mayBeSlow ? (large ? slowAndLarge : slow).executeBlocking(step, false) : heavyWork.run(large, step);
    }
}
