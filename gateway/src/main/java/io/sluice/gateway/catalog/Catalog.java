package io.sluice.gateway.catalog;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.LiveConfig;
import io.sluice.gateway.config.tree.InvalidConfig;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Databases;
import io.sluice.gateway.store.HandshakeKeys;
import io.sluice.gateway.store.catalog.KeyCheck;
import io.sluice.gateway.support.Daemons;
import io.sluice.gateway.support.Failures;
import io.sluice.gateway.support.StartupFailure;
import io.sluice.gateway.vault.Vault;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Executors;
import java.util.concurrent.RunnableFuture;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.function.BiConsumer;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Keeps the configuration in force in step with what tenants have stored. Compiling blocks, so one thread of its own
 * makes every change, applies every reload and looks for other nodes' changes. Verticles share it.
 */
public final class Catalog implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(Catalog.class);
    private static final long POLL_MILLIS = 400;
    private static final int MOST_WAITING = 256;

    private final Replica replica;
    private final Semaphore waiting = new Semaphore(MOST_WAITING);
    private final ScheduledExecutorService thread =
            Executors.newSingleThreadScheduledExecutor(Daemons.named("sluice-catalog"));

    private final Vault vault;

    private Catalog(Replica replica, Vault vault) {
        this.vault = vault;
        this.replica = replica;
    }

    /**
     * Blocks until the stored bridges are in force.
     *
     * @param keyOrigin where secrets_key came from, for the operator
     * @param onCancelled told how many of a deleted bridge's deliveries this node has cancelled
     * @throws StartupFailure when they cannot be read, or the key is not theirs
     */
    public static Catalog start(
            LiveConfig live,
            Databases databases,
            Vault vault,
            String keyOrigin,
            BiConsumer<DestinationKey, Integer> onCancelled) {
        Database database = databases.forQueries("catalog", 1, Duration.ofSeconds(8));
        Catalog catalog = new Catalog(new Replica(live, database, vault, onCancelled), vault);
        try {
            live.handOver(
                    file -> {
                        if (!catalog.await(() ->
                                new HandshakeKeys(database, vault).opens().await() && catalog.replica.load(file))) {
                            throw new StartupFailure(
                                    "secrets_key is wrong: the secrets in this database were encrypted under another than "
                                            + keyOrigin
                                            + ". Set secrets_key to that one, the same on every node. If none was ever set, it is in the file secrets_key in the data_dir of the node that stored them.",
                                    null);
                        }
                    },
                    catalog::adopt);
            if (!new KeyCheck(database, vault).sameAsLast().await()) {
                LOG.warn(
                        "secrets_key differs from that of the node that last started on this database; this node uses {}. Give every node the same one, or a bridge made by API will answer 503 on some of them.",
                        keyOrigin);
            }
        } catch (InvalidConfig | RuntimeException e) {
            catalog.close();
            throw e instanceof StartupFailure failure
                    ? failure
                    : new StartupFailure("cannot load the stored bridges: " + Failures.describe(e), e);
        }
        catalog.keepPolling();
        return catalog;
    }

    public Vault vault() {
        return vault;
    }

    public CatalogView snapshot() {
        return replica.snapshot();
    }

    /** Succeeds once the change is stored, and in force on this node. Call it from a verticle. */
    public Future<Edit.Made> make(Edit.Plan plan) {
        if (!waiting.tryAcquire()) {
            return Future.failedFuture(new EditRefused(Problem.unavailable("Too many changes are waiting.")));
        }
        return Future.fromCompletionStage(
                        CompletableFuture.supplyAsync(() -> replica.make(plan), thread), Vertx.currentContext())
                .andThen(ended -> waiting.release())
                .recover(failure ->
                        Future.failedFuture(failure instanceof CompletionException ? failure.getCause() : failure));
    }

    @Override
    public void close() {
        // A reload may be waiting for one of them.
        thread.shutdownNow().forEach(task -> ((RunnableFuture<?>) task).cancel(false));
    }

    private void adopt(Config file) throws InvalidConfig {
        await(() -> {
            replica.adopt(file);
            return true;
        });
    }

    private boolean await(Callable<Boolean> work) throws InvalidConfig {
        try {
            return thread.submit(work).get();
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof InvalidConfig invalid) {
                throw invalid;
            }
            throw new IllegalStateException(Failures.describe(requireNonNullElse(e.getCause(), e)), e);
        }
    }

    @SuppressWarnings("FutureReturnValueIgnored") // It runs until close().
    private void keepPolling() {
        thread.scheduleWithFixedDelay(
                () -> {
                    try {
                        replica.poll();
                    } catch (RuntimeException e) {
                        LOG.error("Could not bring the stored bridges up to date", e);
                    }
                },
                POLL_MILLIS,
                POLL_MILLIS,
                TimeUnit.MILLISECONDS);
    }
}
