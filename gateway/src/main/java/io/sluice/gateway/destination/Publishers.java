package io.sluice.gateway.destination;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.model.AttemptOutcome;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.platform.support.Failures;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.gateway.platform.support.Times;
import io.vertx.core.AsyncResult;
import io.vertx.core.Future;
import io.vertx.core.Promise;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Function;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Opens each destination's publisher when it is first needed, calls it safely, and closes it. For one verticle. */
public final class Publishers {
    private static final Logger LOG = LoggerFactory.getLogger(Publishers.class);

    private final PublisherContext context;
    private final Map<DestinationKey, Handle> current = new HashMap<>();
    private final Set<Future<?>> closing = new HashSet<>();

    public Publishers(PublisherContext context) {
        this.context = context;
    }

    /** @param onWritten see {@link Outgoing#onWritten} */
    public Future<SendResult> send(Outgoing delivery, LongConsumer onWritten) {
        delivery.onWritten = onWritten;
        return publish(List.of(delivery)).get(0);
    }

    /** Takes one or more deliveries for one target. The results are masked, and never fail. */
    public List<Future<SendResult>> publish(List<Outgoing> deliveries) {
        DeliveryFacts first = deliveries.get(0).facts();
        DestinationKey key = first.destination();
        Handle handle = current.get(key);
        if (handle == null || !handle.serves(first.target())) {
            if (handle != null) {
                handle.retire();
            }
            handle = new Handle(key, first.target());
            current.put(key, handle);
        }
        return handle.publish(deliveries, first.timeout());
    }

    /** Closes those whose destination has changed or gone, each once its attempts have ended. */
    public void closeOutdated(Function<DestinationKey, @Nullable Target> configured) {
        current.values().stream()
                .filter(handle -> !handle.serves(configured.apply(handle.key)))
                .toList()
                .forEach(Handle::retire);
    }

    /** Completes when all have closed. */
    public Future<?> closeAll() {
        closeOutdated(key -> null);
        return Future.join(List.copyOf(closing));
    }

    /** A publisher, and the count of its attempts in flight. */
    private final class Handle {
        private final DestinationKey key;
        private final Future<Publisher> opened;
        private final @Nullable HeadRecorder recorder;
        private Target target;
        private int inFlight;
        private @Nullable Promise<Void> idle;

        Handle(DestinationKey key, Target target) {
            this.key = key;
            this.target = target;
            recorder = target.newRecorder();
            opened = onLoop(Future.succeededFuture(context).compose(target::open));
        }

        boolean serves(@Nullable Target wanted) {
            if (!target.equals(wanted)) {
                return false;
            }
            // The next comparison then finds the very same object, which is quick.
            target = requireNonNull(wanted);
            return true;
        }

        List<Future<SendResult>> publish(List<Outgoing> deliveries, Duration timeout) {
            inFlight += deliveries.size();
            List<Future<SendResult>> results = new ArrayList<>(deliveries.size());
            for (Future<SendResult> raw :
                    opened.succeeded() ? call(deliveries, timeout) : callOnceOpen(deliveries, timeout)) {
                byte[] heads =
                        recorder == null ? null : deliveries.get(results.size()).recordWith(recorder);
                Future<SendResult> ended = raw.transform(result -> Future.succeededFuture(ended(result, timeout)));
                results.add(heads == null ? ended : ended.map(result -> result.withHeads(heads)));
            }
            return results;
        }

        private List<Future<SendResult>> callOnceOpen(List<Outgoing> deliveries, Duration timeout) {
            long start = System.nanoTime();
            Future<List<Future<SendResult>>> called = within(timeout, opened)
                    .onFailure(cause -> retire())
                    .map(publisher -> call(deliveries, timeout.minusNanos(System.nanoTime() - start)));
            return IntStream.range(0, deliveries.size())
                    .mapToObj(index -> called.compose(results -> results.get(index)))
                    .toList();
        }

        private List<Future<SendResult>> call(List<Outgoing> deliveries, Duration timeout) {
            try {
                Publisher publisher = opened.result();
                List<Future<SendResult>> results = publisher.publish(deliveries);
                if (results.size() != deliveries.size()) {
                    throw new IllegalStateException("the publisher did not give one result for each delivery");
                }
                return publisher.appliesTimeout()
                        ? results
                        : results.stream()
                                .map(result -> within(timeout, onLoop(result)).map(Objects::requireNonNull))
                                .toList();
            } catch (RuntimeException | LinkageError e) {
                return Collections.nCopies(deliveries.size(), Future.failedFuture(e));
            }
        }

        private SendResult ended(AsyncResult<SendResult> ended, Duration timeout) {
            if (--inFlight == 0 && idle != null) {
                idle.tryComplete();
            }
            SendResult result = ended.succeeded()
                    ? ended.result()
                    : ended.cause() instanceof TimeoutException
                            ? SendResult.failed(
                                    AttemptOutcome.TIMEOUT,
                                    target.label() + " did not finish within " + Times.format(timeout))
                            : SendResult.failed(AttemptOutcome.SERVER_ERROR, Failures.describe(ended.cause()));
            return result.masked(target.secrets());
        }

        void retire() {
            if (!current.remove(key, this)) {
                return;
            }
            idle = Promise.promise();
            Future<?> closed = idle.future()
                    .transform(ignored -> opened.otherwiseEmpty())
                    .compose(publisher -> publisher == null
                            ? Future.succeededFuture()
                            : onLoop(publisher.close().mapEmpty()))
                    .onFailure(cause -> LOG.warn(
                            "Could not close {}: {}", key, Masking.text(Failures.describe(cause), target.secrets())));
            // Shutdown does not wait for one that is still opening, since it may never finish.
            if (opened.succeeded()) {
                closing.add(closed);
                closed.onComplete(ignored -> closing.remove(closed));
            }
            if (inFlight == 0) {
                idle.complete();
            }
        }
    }

    /** A client library may complete its futures on threads of its own. */
    private <T> Future<T> onLoop(Future<T> future) {
        return future.isComplete()
                ? future
                : Future.fromCompletionStage(
                        future.toCompletionStage(), context.vertx().getOrCreateContext());
    }

    private static <T> Future<T> within(Duration timeout, Future<T> future) {
        return future.timeout(Math.max(1, timeout.toMillis()), TimeUnit.MILLISECONDS);
    }
}
