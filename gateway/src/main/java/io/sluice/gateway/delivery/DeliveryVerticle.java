package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.limits.Limits;
import io.sluice.gateway.limits.NodeLimits;
import io.sluice.gateway.metrics.Metrics;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.script.Scripts;
import io.sluice.gateway.store.Claims;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Databases;
import io.sluice.gateway.store.SettlementWriter;
import io.sluice.gateway.store.live.BreakerResets;
import io.sluice.gateway.support.HeavyWork;
import io.sluice.gateway.support.Recurring;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Runs the lanes of the destinations that it owns. */
public final class DeliveryVerticle extends VerticleBase {
    /** How soon work that another node left, or that a timer missed, is noticed. */
    private static final Duration POLL = Duration.ofMillis(500);

    /** What the delivery verticles of a node share. */
    public record Shared(
            Supplier<Config> config,
            Databases databases,
            Presence presence,
            NodeLimits limits,
            MemoryShares memory,
            Dispatcher dispatcher,
            HeavyWork heavyWork,
            Scripts scripts,
            Metrics metrics) {}

    private final int index;
    private final Shared shared;
    private final Map<DestinationKey, Lane> lanes = new HashMap<>();
    private Supplier<Future<?>> drain = Future::succeededFuture;
    private boolean stopping;

    public DeliveryVerticle(int index, Shared shared) {
        this.index = index;
        this.shared = shared;
    }

    @Override
    public Future<?> start() {
        Database forClaims = shared.databases().forHotPath("claim", Duration.ofSeconds(4));
        Claims claims = new Claims(vertx, forClaims);
        Recorder recorder = new Recorder(
                vertx,
                new SettlementWriter(shared.databases().forHotPath("record", Duration.ofSeconds(4))),
                shared.presence());
        Limits limits = shared.limits().forVerticle();
        RequestMaker maker =
                new RequestMaker(new Shaper(vertx, shared.heavyWork(), shared.scripts()), shared.heavyWork());
        ActionSender actions = new ActionSender(vertx, shared.databases(), shared.config());
        Courier courier = new Courier(vertx, maker, actions, shared.config(), shared.metrics());
        Lane.Tools tools = new Lane.Tools(
                vertx, shared, new Claimer(claims, shared.presence(), shared.memory()), courier, recorder, limits);

        vertx.eventBus().<Dispatcher.Work>localConsumer(shared.dispatcher().address(index), message -> {
            message.body()
                    .held()
                    .forEach(held -> lane(held.delivery().destination(), tools).accept(held));
            message.body().due().forEach(due -> lane(due.destination(), tools).wakeIn(due.inMillis()));
            message.body()
                    .recalled()
                    .forEach(gone -> lane(gone.destination(), tools).recall(gone.id()));
        });
        Recurring polling =
                new Recurring(vertx, "look for due deliveries", POLL, 10, () -> poll(claims, tools)).start();
        Recurring watching = ResetWatch.start(vertx, new BreakerResets(forClaims), shared.presence(), destination -> {
            if (shared.dispatcher().owner(destination) == index) {
                lane(destination, tools).resetBreaker();
            }
        });
        drain = () -> {
            polling.stop();
            watching.stop();
            return Future.join(lanes.values().stream().map(Lane::drain).toList())
                    .timeout(shared.config().get().shutdownTimeout().toMillis(), TimeUnit.MILLISECONDS)
                    .transform(ignored -> recorder.flushed().timeout(3, TimeUnit.SECONDS))
                    .otherwiseEmpty()
                    .onComplete(ignored -> limits.close());
        };
        return limits.open();
    }

    /** Attempts under way are finished and recorded. What has not begun is handed back with the node's lease. */
    @Override
    public Future<?> stop() {
        stopping = true;
        return drain.get();
    }

    private Future<?> poll(Claims claims, Lane.Tools tools) {
        lanes.values().removeIf(Lane::tickAndRetire);
        if (!shared.presence().databaseWritable()) {
            return Future.succeededFuture();
        }
        return claims.nextDueOfEach().onSuccess(heads -> {
            for (Claims.Due due : heads) {
                if (shared.dispatcher().owner(due.destination()) == index
                        && shared.config().get().bridges().holdOn(due.destination()) == null) {
                    lane(due.destination(), tools).wakeIn(due.inMillis());
                }
            }
        });
    }

    private Lane lane(DestinationKey destination, Lane.Tools tools) {
        return lanes.computeIfAbsent(destination, key -> {
            Lane lane = new Lane(key, tools);
            if (stopping) {
                lane.drain();
            }
            return lane;
        });
    }
}
