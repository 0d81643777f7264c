package io.sluice.gateway.delivery;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.event.Attempt;
import io.sluice.gateway.event.DeliveryStatus;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Times;
import io.sluice.gateway.logging.TrafficLog;
import io.sluice.gateway.metrics.AttemptOutcome;
import io.sluice.gateway.metrics.Metrics;
import io.sluice.gateway.store.Delivery;
import io.sluice.gateway.store.Settlement;
import io.sluice.gateway.support.Failures;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.LongConsumer;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Hands a delivery to its destination, and decides what follows from it. For one verticle. */
final class DestinationCourier implements Courier {
    private static final TrafficLog SUCCESSES = TrafficLog.routine();
    private static final TrafficLog FAILURES = TrafficLog.trouble();

    private static final long BUSY_PAUSE_MILLIS = 500;

    private final Vertx vertx;
    private final HttpSender sender;
    private final ActionSender actions;
    private final RequestMaker maker;
    private final Supplier<Config> config;
    private final Metrics metrics;

    DestinationCourier(
            Vertx vertx, RequestMaker maker, ActionSender actions, Supplier<Config> config, Metrics metrics) {
        this.vertx = vertx;
        sender = new HttpSender(vertx, config);
        this.actions = actions;
        this.maker = maker;
        this.config = config;
        this.metrics = metrics;
    }

    /** An attempt that has begun. */
    private record Start(Delivery delivery, Destination destination, Instant at, long nanos) {
        int number() {
            return delivery.attempts() + 1;
        }

        Attempt end(Exchange exchange, byte @Nullable [] trace) {
            return new Attempt(
                    number(),
                    at,
                    (int) TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - nanos),
                    exchange.status(),
                    exchange.body(),
                    exchange.error(),
                    trace);
        }
    }

    /** It lets go of the request as it sends it, so that only the sender keeps it, for as long as it needs to. */
    private final class Ready implements Prepared {
        private final Start start;
        private final byte @Nullable [] trace;
        private final long bytes;
        private RequestMaker.@Nullable Made made;

        Ready(Start start, RequestMaker.Made made) {
            this.start = start;
            this.made = made;
            trace = made.trace() == null ? null : Json.bytes(made.trace());
            bytes = made.bytes() + traceBytes();
        }

        @Override
        public long bytes() {
            return bytes;
        }

        @Override
        public Future<Settlement> send(Breaker breaker, LongConsumer shrunk) {
            if (requireNonNull(made).request() == null) {
                return unsent(start, made.shaped(), requireNonNull(made.reason()), trace);
            }
            return Future.succeededFuture(breaker)
                    .compose(guard -> guard.guard(() ->
                            exchange(takeRequest(), start.destination(), held -> shrunk.accept(held + traceBytes()))))
                    .otherwise(failure ->
                            Optional.of(Exchange.failed(AttemptOutcome.NOT_SENT, Failures.describe(failure))))
                    .map(sent -> sent.map(exchange -> settle(start, exchange, trace))
                            .orElseGet(() -> Settlement.returned(start.delivery())));
        }

        private Outgoing takeRequest() {
            Outgoing request = requireNonNull(requireNonNull(made).request());
            made = null;
            return request;
        }

        private long traceBytes() {
            return trace == null ? 0 : trace.length;
        }
    }

    @Override
    public Future<Prepared> prepare(Held held, Destination destination) {
        Start start = new Start(held.delivery(), destination, Instant.now(), System.nanoTime());
        return maker.make(new Parcel(held.event(), held.delivery().id(), start.number()), destination, config.get())
                .otherwise(failure -> {
                    String why = Failures.describe(failure);
                    return new RequestMaker.Made(new Shaped.Failed(why, List.of()), null, why, Json.object(), 0);
                })
                .map(made -> new Ready(start, made));
    }

    private Future<Settlement> unsent(Start start, Shaped shaped, String reason, byte @Nullable [] trace) {
        if (shaped instanceof Shaped.Busy) {
            // It keeps its place in the lane for the pause, or it would be claimed again at once.
            return vertx.timer(BUSY_PAUSE_MILLIS)
                    .transform(paused -> Future.succeededFuture(Settlement.returned(start.delivery())));
        }
        Exchange unsent = Exchange.failed(AttemptOutcome.NOT_SENT, reason);
        return Future.succeededFuture(
                shaped instanceof Shaped.Skipped
                        ? report(Settlement.cancelled(start.delivery(), start.end(unsent, trace)))
                        : settle(start, unsent, trace));
    }

    private Future<Exchange> exchange(Outgoing outgoing, Destination destination, LongConsumer shrunk) {
        if (outgoing instanceof Outgoing.ToAction action) {
            return actions.send(action.call(), action.target());
        }
        return sender.send(
                destination.key().bridge().tenant(), (Outgoing.ToHttp) outgoing, destination.timeout(), shrunk);
    }

    @Override
    public void ended(Settlement settlement) {
        report(settlement);
    }

    private Settlement settle(Start start, Exchange exchange, byte @Nullable [] trace) {
        Delivery delivery = start.delivery();
        Destination destination = start.destination();
        Attempt attempt = start.end(exchange, trace);
        metrics.attempt(destination.key(), exchange.outcome(), attempt.durationMillis());
        if (exchange.outcome() == AttemptOutcome.SUCCESS) {
            return report(Settlement.after(delivery, attempt, DeliveryStatus.DELIVERED, 0));
        }
        int failures = attempt.number() - delivery.attemptsBefore();
        boolean hopeless = exchange.status() != null
                && destination.target() instanceof HttpTarget http
                && http.isHopeless(exchange.status());
        if (hopeless || failures > destination.retries().maxRetries()) {
            return report(Settlement.after(delivery, attempt, DeliveryStatus.FAILED, 0));
        }
        Duration backOff = destination
                .retries()
                .delayAfter(failures, ThreadLocalRandom.current().nextDouble());
        return report(Settlement.after(
                delivery,
                attempt,
                DeliveryStatus.PENDING,
                Math.max(backOff.toMillis(), exchange.retryAfter().toMillis())));
    }

    private Settlement report(Settlement settlement) {
        Delivery delivery = settlement.delivery();
        DeliveryStatus status = settlement.status();
        Attempt attempt = settlement.attempt();
        if (status != DeliveryStatus.PENDING) {
            metrics.deliveriesEnded(delivery.destination(), status, 1);
        }
        String message = switch (status) {
            case PENDING -> "Attempt failed";
            case FAILED -> "Delivery failed";
            case CANCELLED -> "Delivery skipped";
            case DELIVERED -> "Delivered";
        };
        (settlement.error() == null || status == DeliveryStatus.CANCELLED ? SUCCESSES : FAILURES)
                .write(message, field -> {
                    field.accept("destination", delivery.destination());
                    field.accept("event", Ids.eventText(delivery.eventId()));
                    field.accept("attempt", attempt == null ? null : attempt.number());
                    field.accept("status", attempt == null ? null : attempt.responseStatus());
                    field.accept("error", settlement.error());
                    field.accept(
                            "retry_in",
                            status == DeliveryStatus.PENDING ? Times.format(rounded(settlement.delayMillis())) : null);
                });
        return settlement;
    }

    private static Duration rounded(long millis) {
        return millis < 1000 ? Duration.ofMillis(millis) : Duration.ofSeconds(millis / 1000);
    }
}
