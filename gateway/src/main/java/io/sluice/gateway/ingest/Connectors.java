package io.sluice.gateway.ingest;

import io.sluice.gateway.config.LoadedConnector;
import io.sluice.gateway.config.Sender;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.event.Transactions;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.support.Daemons;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.WebhookRequest;
import io.sluice.verifiers.connector.Connector;
import io.sluice.verifiers.connector.ConnectorConfig;
import io.sluice.verifiers.connector.InvalidSchemaException;
import io.sluice.verifiers.connector.InvalidSignatureException;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Runs plug-ins on threads of their own, so that one which hangs or throws harms only its own bridge. Verticles share it. */
public final class Connectors {
    private static final long DEADLINE_MILLIS = 2000;
    private static final int THREADS = 32;
    private static final int MAX_WAITING = 256;
    private static final int MAX_IDS = 1000;

    private record Pool(Connector connector, ThreadPoolExecutor threads) {}

    private final Map<BridgeKey, Pool> pools = new ConcurrentHashMap<>();

    /** Never fails. Call it on an event loop; {@code next} is called on the connector's thread. */
    Future<Outcome> examine(Arrival arrival, Sender.Plugged sender, Function<Transactions, Outcome> next) {
        Context context = Vertx.currentContext();
        Promise<Outcome> outcome = Promise.promise();
        ThreadPoolExecutor threads = threads(arrival.bridge().key(), sender.connector());
        try {
            var running = threads.submit(() -> {
                Outcome result = consult(arrival.request(), sender, next);
                context.runOnContext(ignored -> outcome.tryComplete(result));
            });
            long timer = context.owner().setTimer(DEADLINE_MILLIS, id -> {
                running.cancel(true);
                // A cancelled task would keep its place in the queue until a thread came free, which may be never.
                threads.purge();
                outcome.tryComplete(broken(sender, "timed out after " + DEADLINE_MILLIS + " ms"));
            });
            return outcome.future().onComplete(ignored -> context.owner().cancelTimer(timer));
        } catch (RejectedExecutionException e) {
            return Future.succeededFuture(broken(sender, "has too many requests waiting"));
        }
    }

    private static Outcome consult(
            WebhookRequest request, Sender.Plugged sender, Function<Transactions, Outcome> next) {
        Connector connector = sender.connector();
        ConnectorConfig config = sender.config();
        try {
            if (!connector.canHandle(request, config)) {
                return new Outcome.Refused(
                        new Problem(400, "This bridge does not know this kind of request."),
                        "the connector cannot handle this request");
            }
            connector.validateSchema(request, config);
            connector.validateSignature(request, config);
            List<String> ids = connector.transactionIds(request, config).stream()
                    .filter(Objects::nonNull)
                    .limit(MAX_IDS)
                    .toList();
            return next.apply(new Transactions(ids, connector.status(request, config)));
        } catch (InvalidSchemaException e) {
            return new Outcome.Refused(
                    new Problem(422, "The request does not have the shape that this bridge expects."),
                    "invalid schema: " + masked(e.getMessage(), sender));
        } catch (InvalidSignatureException e) {
            return Refusals.of(new Verdict.Unauthenticated("invalid signature: " + masked(e.getMessage(), sender)));
        } catch (Throwable e) {
            // A plug-in may throw anything, such as NoClassDefFoundError for a library that is missing.
            return broken(sender, "threw " + masked(e.toString(), sender));
        }
    }

    private static String masked(@Nullable String text, Sender.Plugged sender) {
        List<String> secrets = new ArrayList<>(sender.config().secrets());
        sender.config().settings().properties().stream()
                .filter(setting -> Masking.looksLikeCredential(setting.getKey())
                        || setting.getKey().endsWith("key"))
                .map(setting -> setting.getValue().asText())
                .filter(value -> !value.isEmpty())
                .forEach(secrets::add);
        return Masking.text(String.valueOf(text), secrets);
    }

    private static Outcome broken(Sender.Plugged sender, String how) {
        return Refusals.cannotCheck("the connector " + sender.name() + " " + how);
    }

    /** A connector that is loaded anew gets new threads, since the old one may have hung all of its own. */
    private ThreadPoolExecutor threads(BridgeKey bridge, Connector connector) {
        return pools.compute(bridge, (key, last) -> {
                    if (last != null && last.connector().equals(connector)) {
                        return last;
                    }
                    String name = "sluice-connector-" + key;
                    ThreadFactory factory = connector instanceof LoadedConnector loaded
                            ? Daemons.named(name, loaded.plugin().getClass().getClassLoader())
                            : Daemons.named(name);
                    return new Pool(connector, Daemons.boundedPool(THREADS, MAX_WAITING, factory));
                })
                .threads();
    }
}
