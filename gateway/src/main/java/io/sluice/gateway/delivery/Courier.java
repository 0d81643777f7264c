package io.sluice.gateway.delivery;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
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
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes one attempt at a delivery, and decides what follows from it. For one verticle. */
final class Courier {
    private static final TrafficLog SUCCESSES = TrafficLog.routine();
    private static final TrafficLog FAILURES = TrafficLog.trouble();

    private static final long BUSY_PAUSE_MILLIS = 500;

    private final Vertx vertx;
    private final HttpSender sender;
    private final ActionSender actions;
    private final RequestMaker maker;
    private final Supplier<Config> config;
    private final Metrics metrics;

    Courier(Vertx vertx, RequestMaker maker, ActionSender actions, Supplier<Config> config, Metrics metrics) {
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

        Attempt end(Exchange exchange, @Nullable JsonNode trace) {
            return new Attempt(
                    number(),
                    at,
                    (int) TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - nanos),
                    exchange.status(),
                    exchange.body(),
                    exchange.error(),
                    trace == null ? null : Json.bytes(trace));
        }
    }

    /** Never fails. */
    Future<Settlement> attempt(Delivery delivery, Destination destination, Breaker breaker) {
        Start start = new Start(delivery, destination, Instant.now(), System.nanoTime());
        return maker.make(new Parcel(delivery.event(), delivery.id(), start.number()), destination, config.get())
                .compose(made -> send(start, made, breaker))
                .otherwise(failure -> settle(
                        start, Exchange.failed(AttemptOutcome.NOT_SENT, Failures.describe(failure)), Json.object()));
    }

    private Future<Settlement> send(Start start, RequestMaker.Made made, Breaker breaker) {
        Destination destination = start.destination();
        Outgoing request = made.request();
        if (request != null) {
            return breaker.guard(() -> exchange(request, destination))
                    .map(sent -> sent.map(exchange -> settle(start, exchange, made.trace()))
                            .orElseGet(() -> Settlement.returned(start.delivery())));
        }
        if (made.shaped() instanceof Shaped.Busy) {
            // It keeps its place in the lane for the pause, or it would be claimed again at once.
            return vertx.timer(BUSY_PAUSE_MILLIS)
                    .transform(paused -> Future.succeededFuture(Settlement.returned(start.delivery())));
        }
        Exchange unsent = Exchange.failed(AttemptOutcome.NOT_SENT, requireNonNull(made.reason()));
        return Future.succeededFuture(
                made.shaped() instanceof Shaped.Skipped
                        ? report(Settlement.cancelled(start.delivery(), start.end(unsent, made.trace())))
                        : settle(start, unsent, made.trace()));
    }

    private Future<Exchange> exchange(Outgoing outgoing, Destination destination) {
        if (outgoing instanceof Outgoing.ToAction action) {
            return actions.send(action.call(), action.target());
        }
        Outgoing.ToHttp http = (Outgoing.ToHttp) outgoing;
        return sender.send(http.request(), http.target(), destination.timeout());
    }

    Settlement expire(Delivery delivery) {
        return report(Settlement.expired(delivery));
    }

    private Settlement settle(Start start, Exchange exchange, @Nullable JsonNode trace) {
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
                    field.accept("event", Ids.eventText(delivery.event().id()));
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
