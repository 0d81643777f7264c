package io.sluice.gateway.pipeline.spool;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.model.bridge.Bridges;
import io.sluice.gateway.model.bridge.Lineage;
import io.sluice.gateway.pipeline.node.NodeStatus;
import io.sluice.gateway.pipeline.queue.EventQueue;
import io.sluice.gateway.pipeline.queue.NewEvent;
import io.sluice.gateway.pipeline.queue.late.BackdatedEvents;
import io.sluice.gateway.pipeline.queue.late.RejectionStore;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.postgres.DatabaseErrors;
import io.sluice.gateway.platform.support.AsyncSteps;
import io.sluice.gateway.platform.support.Failures;
import io.sluice.gateway.platform.support.Times;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.io.IOException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Moves the spool's records to PostgreSQL, in order, a stretch at a time. Each stretch commits with a note of where it
 * ends, so nothing is imported twice, whenever the node stops. For one verticle.
 */
final class SpoolImport {
    private static final long BYTES_AT_A_TIME = 4L << 20;

    /** @param record null if it could not be read */
    private record Decoded(Segment.Piece piece, @Nullable SpoolRecord record) {}

    /**
     * @param imported how many bytes a round has dealt with
     * @param left how many the spool holds that have not been
     */
    record Progress(long imported, long left) {}

    private final Vertx vertx;
    private final Supplier<Config> config;
    private final Spool spool;
    private final Database database;
    private final NodeStatus nodeStatus;
    private final Consumer<List<EventQueue.Entry>> onImported;

    /** The file that {@link #position} is in; null when the database must be asked. */
    private @Nullable UUID segment;

    private long position;
    private int mostRecords = BackdatedEvents.ENOUGH_AT_ONCE;

    SpoolImport(
            Vertx vertx,
            Supplier<Config> config,
            Spool spool,
            Database database,
            NodeStatus nodeStatus,
            Consumer<List<EventQueue.Entry>> onImported) {
        this.vertx = vertx;
        this.config = config;
        this.spool = spool;
        this.database = database;
        this.nodeStatus = nodeStatus;
        this.onImported = onImported;
    }

    Future<Progress> round() {
        return onSpool(files -> Optional.ofNullable(files.oldest()).map(oldest -> oldest.id))
                .compose(oldest -> oldest.isEmpty()
                        ? Future.succeededFuture(new Progress(0, 0))
                        : seek(oldest.get()).compose(found -> importFrom(oldest.get())))
                // The commit may have succeeded.
                .onFailure(cause -> segment = null);
    }

    <T> Future<T> onSpool(Spool.Task<T> task) {
        return Future.fromCompletionStage(spool.run(task), vertx.getOrCreateContext());
    }

    private Future<?> seek(UUID oldest) {
        return oldest.equals(segment)
                ? Future.succeededFuture()
                : BackdatedEvents.importedOf(database, oldest).onSuccess(offset -> {
                    segment = oldest;
                    position = offset;
                });
    }

    private Future<Progress> importFrom(UUID id) {
        long from = position;
        int most = mostRecords;
        return onSpool(files -> isOldest(files, id)
                        ? requireNonNull(files.oldest()).read(from, most, BYTES_AT_A_TIME)
                        : List.<Segment.Piece>of())
                .compose(pieces -> vertx.executeBlocking(() -> decode(pieces), false))
                .compose(read -> read.isEmpty() ? Future.succeededFuture(from) : store(id, read))
                .compose(to -> {
                    position = to;
                    return onSpool(files -> finish(files, id, from, to));
                });
    }

    private static Progress finish(SpoolFiles files, UUID id, long from, long to) throws IOException {
        if (!isOldest(files, id)) {
            return new Progress(to - from, files.bytes());
        }
        if (to < requireNonNull(files.oldest()).size()) {
            return new Progress(to - from, files.bytes() - to);
        }
        files.deleteOldest();
        return new Progress(to - from, files.bytes());
    }

    /** An empty file may be deleted between two steps of a round. */
    private static boolean isOldest(SpoolFiles files, UUID id) {
        Segment oldest = files.oldest();
        return oldest != null && oldest.id.equals(id);
    }

    private static List<Decoded> decode(List<Segment.Piece> pieces) {
        List<Decoded> read = new ArrayList<>();
        int events = 0;
        for (Iterator<Segment.Piece> left = pieces.iterator();
                left.hasNext() && events < BackdatedEvents.ENOUGH_AT_ONCE; ) {
            Segment.Piece piece = left.next();
            SpoolRecord record = decode(piece.bytes());
            read.add(new Decoded(new Segment.Piece(piece.from(), piece.to(), null), record));
            events += record == null ? 0 : record.entries().size();
        }
        return read;
    }

    private static @Nullable SpoolRecord decode(byte @Nullable [] bytes) {
        try {
            return bytes == null ? null : SpoolRecord.decode(bytes);
        } catch (RuntimeException unreadable) {
            return null;
        }
    }

    /** Gives the offset that has been reached. */
    private Future<Long> store(UUID id, List<Decoded> read) {
        BackdatedEvents.Stretch stretch = new BackdatedEvents.Stretch(
                id,
                read.get(0).piece().from(),
                read.get(read.size() - 1).piece().to());
        List<SpoolRecord> records =
                read.stream().map(Decoded::record).filter(Objects::nonNull).toList();
        return AsyncSteps.inOrder(
                        IntStream.range(0, read.size())
                                .filter(i -> read.get(i).record() == null)
                                .iterator(),
                        i -> setAside(
                                read.get(i).piece(),
                                "it cannot be read, and its event is lost unless its sender sends it again. It came "
                                        + between(read, i)))
                .compose(kept -> commit(records, stretch))
                .compose(
                        done -> {
                            mostRecords = Math.min(2 * mostRecords, BackdatedEvents.ENOUGH_AT_ONCE);
                            return Future.succeededFuture(stretch.to());
                        },
                        cause -> DatabaseErrors.blamesRows(cause) && !DatabaseErrors.isConflict(cause)
                                ? isolate(read, stretch, cause)
                                : Future.failedFuture(cause));
    }

    /** One record that the database refuses must not hold up the rest, so the stretch is halved until it stands alone. */
    private Future<Long> isolate(List<Decoded> read, BackdatedEvents.Stretch stretch, Throwable cause) {
        if (read.size() > 1) {
            mostRecords = read.size() / 2;
            return Future.succeededFuture(stretch.from());
        }
        return setAside(read.get(0).piece(), "PostgreSQL refuses it: " + Failures.describe(cause))
                .compose(kept -> commit(List.of(), stretch))
                .map(stretch.to());
    }

    /** The neighbours' times tell an operator which webhook to look for at the sender. */
    private static String between(List<Decoded> read, int index) {
        List<String> earlier = times(read.subList(0, index));
        List<String> later = times(read.subList(index, read.size()));
        return "after " + (earlier.isEmpty() ? "the events imported so far" : earlier.get(earlier.size() - 1))
                + (later.isEmpty() ? "" : " and before " + later.get(0));
    }

    private static List<String> times(List<Decoded> read) {
        return read.stream()
                .map(Decoded::record)
                .filter(Objects::nonNull)
                .map(record ->
                        Times.format(record.entries().get(0).row().event().receivedAt()))
                .toList();
    }

    private Future<?> setAside(Segment.Piece piece, String why) {
        return onSpool(files -> {
            files.setAside(piece, why);
            return true;
        });
    }

    private Future<?> commit(List<SpoolRecord> records, BackdatedEvents.Stretch stretch) {
        Bridges bridges = config.get().bridges();
        List<EventQueue.Entry> entries =
                records.stream().flatMap(record -> entries(record, bridges)).toList();
        return database.longTransaction(transaction -> {
                    BackdatedEvents events = new BackdatedEvents(transaction, nodeStatus.mayUseBatches());
                    // Those whose first commit timed out, but succeeded.
                    return events.existing(entries.stream()
                                    .map(entry -> entry.row().id())
                                    .toList())
                            .compose(existing -> {
                                Map<Boolean, List<EventQueue.Entry>> byExisting = entries.stream()
                                        .collect(Collectors.partitioningBy(entry ->
                                                existing.contains(entry.row().id())));
                                return events.storeSpooled(requireNonNull(byExisting.get(false)), stretch)
                                        .compose(stored -> new RejectionStore(transaction)
                                                .add(rejections(records, existing))
                                                .map(Stream.concat(
                                                                stored.stream(),
                                                                requireNonNull(byExisting.get(true)).stream())
                                                        .toList()));
                            });
                })
                .onSuccess(onImported::accept);
    }

    /** A later bridge of the same name must not get the deliveries of one that was deleted. */
    private static Stream<EventQueue.Entry> entries(SpoolRecord record, Bridges bridges) {
        Instant createdAt = record.bridgeCreatedAt();
        Bridges.Standing standing = bridges.standing(record.bridge());
        boolean inTheFile = standing.createdAt() == null && bridges.find(record.bridge()) != null;
        if (inTheFile && standing.lineage().equals(Lineage.NONE)) {
            // It knows no renames, so it would never take a later turn's.
            return record.entries().stream()
                    .map(entry -> with(
                            entry,
                            entry.row(),
                            entry.deliveries().stream()
                                    .map(EventQueue.Queued::inFirstTurn)
                                    .toList()));
        }
        if (createdAt == null || createdAt.equals(standing.createdAt()) || inTheFile) {
            return record.entries().stream();
        }
        return record.entries().stream()
                .map(entry -> entry.deliveries().isEmpty()
                        ? entry
                        : with(
                                entry,
                                entry.row().because("not delivered: its bridge was deleted while it was in the spool"),
                                List.of()));
    }

    private static EventQueue.Entry with(EventQueue.Entry entry, NewEvent row, List<EventQueue.Queued> deliveries) {
        return new EventQueue.Entry(row, entry.duplicateOf(), entry.retention(), entry.answeredAtMillis(), deliveries);
    }

    private static List<RejectionStore.Rejection> rejections(List<SpoolRecord> records, Set<UUID> existing) {
        return records.stream()
                .filter(record -> record.proof() != null)
                .map(record ->
                        new RejectionStore.Rejection(record.entries().get(0).row(), requireNonNull(record.proof())))
                .filter(rejection -> !existing.contains(rejection.row().id()))
                .toList();
    }
}
