package io.sluice.gateway;

import static java.util.Objects.requireNonNull;

import com.sun.management.UnixOperatingSystemMXBean;
import io.sluice.gateway.admin.AdminVerticle;
import io.sluice.gateway.alerts.AlertsVerticle;
import io.sluice.gateway.catalog.Catalog;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.LiveConfig;
import io.sluice.gateway.config.PostgresAddress;
import io.sluice.gateway.config.SecretsKey;
import io.sluice.gateway.delivery.Deferrals;
import io.sluice.gateway.delivery.DeliveryMemory;
import io.sluice.gateway.delivery.DeliveryVerticle;
import io.sluice.gateway.delivery.Dispatcher;
import io.sluice.gateway.delivery.PluginThreads;
import io.sluice.gateway.delivery.RequestMaker;
import io.sluice.gateway.event.DeliveryStatus;
import io.sluice.gateway.fair.Workers;
import io.sluice.gateway.http.Health;
import io.sluice.gateway.http.Listeners;
import io.sluice.gateway.ingest.BodyBudget;
import io.sluice.gateway.ingest.Connectors;
import io.sluice.gateway.ingest.Diagnosis;
import io.sluice.gateway.ingest.IngestVerticle;
import io.sluice.gateway.inspect.Capacity;
import io.sluice.gateway.limits.NodeLimits;
import io.sluice.gateway.metrics.Metrics;
import io.sluice.gateway.node.HeartbeatVerticle;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.node.UpkeepVerticle;
import io.sluice.gateway.script.Scripts;
import io.sluice.gateway.stats.StatsVerticle;
import io.sluice.gateway.store.Databases;
import io.sluice.gateway.store.Migrations;
import io.sluice.gateway.store.StoredBody;
import io.sluice.gateway.store.embedded.EmbeddedPostgres;
import io.sluice.gateway.support.DataDir;
import io.sluice.gateway.support.Failures;
import io.sluice.gateway.support.StartupFailure;
import io.sluice.gateway.vault.Vault;
import io.sluice.verifiers.Tokens;
import io.vertx.core.Future;
import io.vertx.core.VerticleBase;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One running node. This is the one place that makes its parts and hands them to each other. */
public final class Gateway implements AutoCloseable {
    public static final String API_KEY_FILE = "api_key";

    private static final String SECRETS_KEY_FILE = "secrets_key";
    private static final Logger LOG = LoggerFactory.getLogger(Gateway.class);
    /** Each has database connections of its own, and past this many it is the database that sets the pace. */
    private static final int MOST_LOOPS_FOR_A_JOB = 8;

    private final LiveConfig config;
    private final Presence presence = new Presence();
    private final Health health = new Health(presence::databaseWritable);
    /** Half the cores receive and half deliver. Fewer receivers make larger commits, which cost less for each event. */
    private final int loops =
            Math.max(1, Math.min(Runtime.getRuntime().availableProcessors() / 2, MOST_LOOPS_FOR_A_JOB));
    /** Run last to first. */
    private final Deque<Runnable> closers = new ArrayDeque<>();

    private int publicPort;
    private int adminPort;
    private Supplier<Future<String>> signInPath = () -> Future.failedFuture("the node has not started");
    private List<String> adminRoutes = List.of();

    private Gateway(LiveConfig config) {
        this.config = config;
    }

    /**
     * Blocks until the node is ready.
     *
     * @throws StartupFailure saying why it cannot be
     */
    public static Gateway start(LiveConfig config) {
        Gateway gateway = new Gateway(config);
        try {
            gateway.open();
            return gateway;
        } catch (RuntimeException e) {
            gateway.close();
            throw e;
        }
    }

    public int publicPort() {
        return publicPort;
    }

    public int adminPort() {
        return adminPort;
    }

    public List<String> adminRoutes() {
        return adminRoutes;
    }

    /** What follows the admin listener's address in a link that signs a browser in, once. It blocks. */
    public String signInPath() {
        return signInPath.get().await();
    }

    /** Drains: answers the requests that have begun, finishes the attempts under way, and hands the rest back. */
    @Override
    public void close() {
        health.drain();
        while (!closers.isEmpty()) {
            try {
                closers.pop().run();
            } catch (RuntimeException e) {
                LOG.warn("Part of the gateway did not stop cleanly: {}", Failures.describe(e));
            }
        }
    }

    private void open() {
        Config initial = config.get();
        DataDir dataDir = new DataDir(initial.dataDir());
        // A data_dir that exists may be another gateway's, and then that is the thing to say, and not its ports.
        if (!Files.exists(initial.dataDir())) {
            Listeners.checkFree(
                    "server", initial.server().host(), initial.server().port());
            Listeners.checkFree("admin", initial.admin().host(), initial.admin().port());
        }
        PostgresAddress external = initial.postgres().address();
        PostgresAddress address = external != null ? external : startEmbedded(dataDir);

        UUID installation = Migrations.apply(address);
        Supplier<Tokens> adminKeys = adminKeys(dataDir);
        StoredBody.prepare();

        Vertx vertx =
                Vertx.vertx(new VertxOptions().setPreferNativeTransport(true).setEventLoopPoolSize(2 * loops));
        closers.push(() -> vertx.close().await());
        Databases databases = new Databases(vertx, address);
        NodeLimits limits = new NodeLimits(vertx, initial.redis(), installation);
        Metrics metrics = metrics(limits);
        // Before any verticle, so that none ever sees the file's bridges without the stored ones.
        Catalog catalog = startCatalog(dataDir, databases, metrics);
        Dispatcher dispatcher = new Dispatcher(vertx, loops);
        long heap = Runtime.getRuntime().maxMemory();
        Workers workers = new Workers(heap / 5);
        Scripts scripts = new Scripts();
        RequestMaker maker = new RequestMaker(workers, scripts);
        DeliveryMemory memory = new DeliveryMemory(heap / 6, heap / 7, mostAttempts(), System::nanoTime);
        metrics.gauge("sluice.delivery.memory.bytes", "What queued deliveries and attempts hold", memory::usedBytes);
        Deferrals deferrals = new Deferrals(System::nanoTime);

        deploy(vertx, new HeartbeatVerticle(databases, presence, external == null));
        deploy(vertx, new UpkeepVerticle(config, databases, presence, metrics));
        // Before those that count, so that it stops after them.
        deploy(vertx, new StatsVerticle(config, databases, presence, metrics));

        DeliveryVerticle.Shared forDelivery = new DeliveryVerticle.Shared(
                config,
                databases,
                presence,
                limits,
                memory,
                deferrals,
                dispatcher,
                maker,
                new PluginThreads(),
                metrics);
        IngestVerticle.Shared forIngest = new IngestVerticle.Shared(
                config,
                databases,
                presence,
                limits,
                new BodyBudget(heap / 5),
                new BodyBudget(heap / 40),
                new Capacity(vertx, Math.max(heap / 20, 16 << 20)),
                memory,
                deferrals,
                dispatcher,
                workers,
                scripts,
                new Connectors(),
                new Diagnosis(),
                catalog.vault(),
                health,
                metrics);
        List<IngestVerticle> ingest = Stream.generate(() -> new IngestVerticle(forIngest))
                .limit(loops)
                .toList();
        Deployment delivering = place(
                vertx,
                IntStream.range(0, loops)
                        .mapToObj(index -> new DeliveryVerticle(index, forDelivery))
                        .toList());
        Deployment receiving = place(vertx, ingest);
        delivering.start();
        receiving.start();
        // Last, so that /readyz never answers before the public listener does.
        AdminVerticle admin = new AdminVerticle(
                config,
                catalog,
                adminKeys,
                databases,
                presence,
                dispatcher,
                ingest.get(0),
                maker,
                workers,
                health,
                metrics);
        deploy(vertx, admin);
        deploy(vertx, new AlertsVerticle(config, catalog, databases, presence, maker, metrics, admin.port()));
        publicPort = ingest.get(0).port();
        adminPort = admin.port();
        signInPath = admin::signInPath;
        adminRoutes = admin.routes();

        config.watch();
        closers.push(config::close);
    }

    /** Half the files that the process may open are left for senders and everything else. */
    private static long mostAttempts() {
        return ManagementFactory.getOperatingSystemMXBean() instanceof UnixOperatingSystemMXBean unix
                ? Math.min(DeliveryMemory.MOST_ATTEMPTS, unix.getMaxFileDescriptorCount() / 2)
                : DeliveryMemory.MOST_ATTEMPTS;
    }

    private PostgresAddress startEmbedded(DataDir dataDir) {
        EmbeddedPostgres postgres = EmbeddedPostgres.start(dataDir);
        closers.push(postgres::close);
        return postgres.address();
    }

    private Catalog startCatalog(DataDir dataDir, Databases databases, Metrics metrics) {
        SecretsKey given = config.get().secretsKey();
        Catalog catalog = Catalog.start(
                config,
                databases,
                new Vault(given != null ? given.text() : dataDir.secret(SECRETS_KEY_FILE)),
                given != null ? "the file's" : "the one in " + dataDir.resolve(SECRETS_KEY_FILE),
                (destination, count) -> metrics.deliveriesEnded(destination, DeliveryStatus.CANCELLED, count));
        closers.push(catalog::close);
        return catalog;
    }

    private Metrics metrics(NodeLimits limits) {
        Metrics metrics = new Metrics(config);
        metrics.flag("sluice.database.up", "Whether PostgreSQL takes writes", presence::databaseWritable);
        metrics.flag(
                "sluice.config.refused",
                "Whether the last reload was refused",
                () -> config.status().error() != null);
        if (config.get().redis() != null) {
            metrics.flag("sluice.redis.up", "Whether Redis answers", limits::redisUp);
        }
        config.onChange(metrics::prune);
        return metrics;
    }

    private Supplier<Tokens> adminKeys(DataDir dataDir) {
        if (config.get().admin().apiKey() != null) {
            return () -> requireNonNull(config.get().admin().apiKey());
        }
        Tokens kept = Tokens.of(List.of(dataDir.secret(API_KEY_FILE)));
        return () -> kept;
    }

    private void deploy(Vertx vertx, VerticleBase verticle) {
        place(vertx, List.of(verticle)).start();
    }

    private Deployment place(Vertx vertx, List<? extends VerticleBase> verticles) {
        Deployment deployment = new Deployment(vertx, verticles);
        closers.push(deployment::stop);
        return deployment;
    }
}
