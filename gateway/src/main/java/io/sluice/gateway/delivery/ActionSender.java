package io.sluice.gateway.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.action.Action;
import io.sluice.gateway.action.ActionCall;
import io.sluice.gateway.action.ActionFailure;
import io.sluice.gateway.config.ActionTarget;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.LoadedAction;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Times;
import io.sluice.gateway.metrics.AttemptOutcome;
import io.sluice.gateway.store.Databases;
import io.sluice.gateway.support.Failures;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;

/** Runs actions, and tells what came of each as if it had been an exchange. For one verticle. */
final class ActionSender {
    private static final int KEPT_REPLY_BYTES = 4096;

    private final Vertx vertx;
    private final Databases databases;
    private final Supplier<Config> config;
    private final Map<String, BuiltInAction.Runner> runners = new HashMap<>();
    private final PluginThreads plugins;

    ActionSender(Vertx vertx, Databases databases, Supplier<Config> config, PluginThreads plugins) {
        this.plugins = plugins;
        this.vertx = vertx;
        this.databases = databases;
        this.config = config;
    }

    /** Never fails, and ends within the call's timeout. */
    Future<Exchange> send(ActionCall call, ActionTarget target) {
        return Future.succeededFuture()
                .compose(begun -> run(call, target.action()))
                .timeout(call.timeout().toMillis(), TimeUnit.MILLISECONDS)
                .map(reply -> new Exchange(AttemptOutcome.SUCCESS, null, kept(reply, target), null, Duration.ZERO))
                .otherwise(failure -> failed(failure, call, target));
    }

    private Future<JsonNode> run(ActionCall call, LoadedAction action) {
        return action.spec() instanceof BuiltInAction builtIn
                ? runners.computeIfAbsent(action.name(), name -> builtIn.open(vertx, databases, config))
                        .run(call)
                : plugins.run((Action) action.spec(), call);
    }

    private static byte[] kept(JsonNode reply, ActionTarget target) {
        byte[] text = reply.isNull()
                ? new byte[0]
                : Masking.text(reply.toString(), target.secrets()).getBytes(UTF_8);
        return text.length > KEPT_REPLY_BYTES ? Arrays.copyOf(text, KEPT_REPLY_BYTES) : text;
    }

    private static Exchange failed(Throwable failure, ActionCall call, ActionTarget target) {
        if (failure instanceof TimeoutException) {
            return Exchange.failed(
                    AttemptOutcome.TIMEOUT, target + " did not end within " + Times.format(call.timeout()));
        }
        boolean refused = failure instanceof ActionFailure own && !own.isUnavailable();
        return Exchange.failed(
                refused ? AttemptOutcome.REFUSED : AttemptOutcome.SERVER_ERROR,
                Masking.text(Failures.describe(failure), target.secrets()));
    }
}
