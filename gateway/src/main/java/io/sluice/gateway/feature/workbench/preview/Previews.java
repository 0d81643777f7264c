package io.sluice.gateway.feature.workbench.preview;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Masks;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.history.EventHistory;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.pipeline.queue.rows.StoredBody;
import io.sluice.gateway.pipeline.shape.DryRun;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.support.AsyncSteps;
import io.sluice.gateway.platform.support.Failures;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.gateway.platform.support.SerialQueue;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.WorkerExecutor;
import io.vertx.sqlclient.Tuple;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.stream.Stream;

/** Runs a bridge's recent events through it as it is and as it would be. It stores and sends nothing. For one verticle. */
public final class Previews {
    public static final int DEFAULT_EVENTS = 100;
    public static final int MOST_EVENTS = 1000;

    private static final Duration LONGEST = Duration.ofSeconds(20);
    /** A comparison holds several trees of one body, each up to 50 times its size. */
    private static final int LARGEST_EVENT = 1024 * 1024;
    /** Of all previews' events that are larger than this, one is compared at a time. */
    private static final int LARGE_EVENT = 128 * 1024;

    /** Requests that senders really made. A 422 comes after authentication; a replay may never have been verified. */
    private static final String VERIFIED = """
        SELECT id FROM events
        WHERE tenant = $1 AND bridge = $2 AND replay_of IS NULL
          AND (status IN ('accepted', 'filtered') OR (status = 'rejected' AND response_status = 422))
        ORDER BY id DESC LIMIT $3
        """;

    /**
     * @param newNames by old name, of the destinations that the candidate renames
     * @param hideCredentials whether rules must not see the headers and parameters that history masks. A candidate's
     *     script could otherwise spell them out to a caller who has no other way to them.
     * @param abandoned whether the caller has stopped waiting
     */
    public record Request(
            Config config,
            Bridge current,
            Bridge candidate,
            Map<String, String> newNames,
            int limit,
            boolean hideCredentials,
            Masks masks,
            BooleanSupplier abandoned) {
        /** A current destination goes by its new name. One whose name another takes must not be mistaken for that one. */
        String reportedAs(String name) {
            return newNames.getOrDefault(name, newNames.containsValue(name) ? name + " (removed)" : name);
        }
    }

    private record Received(Message message, int inflatedSize) {}

    private final WorkerExecutor workers;
    private final SerialQueue largeEvents;
    private final DryRun dryRun;
    private final Database database;
    private final EventHistory history;

    public Previews(Vertx vertx, Database database, DryRun dryRun) {
        workers = vertx.createSharedWorkerExecutor("sluice-preview", 2);
        largeEvents = new SerialQueue(vertx);
        this.dryRun = dryRun;
        this.database = database;
        history = new EventHistory(database);
    }

    public Future<ObjectNode> run(Request request) {
        return new Run(request).all();
    }

    private final class Run {
        private final Request request;
        private final Config changed;
        private final List<String> destinations;
        private final PreviewBudget budget;
        private final Report report;

        Run(Request request) {
            this.request = request;
            changed = request.config().withOnly(request.candidate());
            destinations = Stream.concat(
                            names(request.candidate()), names(request.current()).map(request::reportedAs))
                    .distinct()
                    .toList();
            budget = new PreviewBudget(workers, LONGEST, request.abandoned());
            report = new Report(request.current().key().name(), destinations);
        }

        Future<ObjectNode> all() {
            BridgeKey bridge = request.current().key();
            Tuple arguments = Tuple.of(bridge.tenant(), bridge.name(), (long) request.limit());
            return database.list(VERIFIED, arguments, row -> row.getUUID("id"))
                    .compose(ids -> AsyncSteps.inOrder(ids.iterator(), this::fetch))
                    .recover(failure -> {
                        if (!(failure instanceof PreviewBudget.Exhausted)) {
                            return Future.failedFuture(failure);
                        }
                        report.stop(Failures.describe(failure));
                        return Future.succeededFuture();
                    })
                    .map(done -> request.masks().concern(bridge.name())
                            ? report.json().put("masked", true)
                            : report.json());
        }

        /** An event may have been erased since it was listed. */
        private Future<Void> fetch(UUID id) {
            String tenant = request.current().key().tenant();
            return history.find(tenant, id).compose(entry -> {
                if (entry.isEmpty() || entry.get().size() > LARGEST_EVENT) {
                    entry.ifPresent(large -> report.skip("events larger than 1MB were skipped"));
                    return Future.succeededFuture();
                }
                return history.through(request.masks())
                        .whole(tenant, id)
                        .compose(event -> event.isEmpty()
                                ? Future.succeededFuture()
                                : examine(event.get().entry(), event.get().body()));
            });
        }

        private Future<Void> examine(EventHistory.Entry entry, StoredBody stored) {
            return budget.work(() -> read(entry, stored.original())).compose(found -> {
                if (found.isEmpty()) {
                    return Future.succeededFuture();
                }
                Message message = found.get().message();
                return found.get().inflatedSize() > LARGE_EVENT
                        ? budget.inTurn(largeEvents, () -> compare(entry, message))
                        : compare(entry, message);
            });
        }

        /** Empty when the event is skipped. */
        private Optional<Received> read(EventHistory.Entry entry, byte[] body) {
            if (entry.bodyWithheld()) {
                report.skip("events whose bodies are " + Masks.HIDDEN + " were skipped");
                return Optional.empty();
            }
            if (!entry.keptWhole(body)) {
                report.skip("rejected requests that were stored truncated were skipped");
                return Optional.empty();
            }
            Message message = entry.event().message().withBody(body);
            int size = message.readableBody(request.config().server().maxBody()).inflated().length;
            if (size > LARGEST_EVENT) {
                report.skip("events larger than 1MB were skipped");
                return Optional.empty();
            }
            return Optional.of(new Received(request.hideCredentials() ? masked(message) : message, size));
        }

        private Future<Void> compare(EventHistory.Entry entry, Message message) {
            Report.Entry differences = report.begin();
            return budget.work(() -> new Comparison(
                            new VersionResult(request.config(), request.current(), request::reportedAs, entry, message),
                            new VersionResult(changed, request.candidate(), name -> name, entry, message),
                            dryRun,
                            budget))
                    .compose(comparison -> AsyncSteps.inOrder(
                                    destinations.iterator(), name -> compareAt(name, comparison, differences))
                            .compose(compared -> budget.work(() -> {
                                report.add(entry.event(), comparison.before(), comparison.after(), differences);
                                return null;
                            })));
        }

        private Future<?> compareAt(String destination, Comparison comparison, Report.Entry differences) {
            return comparison
                    .at(destination)
                    .compose(found -> found.isEmpty()
                            ? Future.succeededFuture()
                            : budget.work(() -> differences.add(found.get())));
        }
    }

    private static Stream<String> names(Bridge bridge) {
        return bridge.destinations().stream()
                .map(destination -> destination.key().name());
    }

    private static Message masked(Message message) {
        return new Message(
                message.method(),
                message.path(),
                Masking.query(message.query()),
                Masking.headers(message.headers(), Masking::looksLikeCredential),
                message.body());
    }
}
