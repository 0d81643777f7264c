package io.sluice.gateway.delivery;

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
import io.sluice.gateway.support.HeavyWork;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.Instant;
import java.util.Optional;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/** Makes one attempt at a delivery, and decides what follows from it. For one verticle. */
final class Courier {
    private static final TrafficLog SUCCESSES = TrafficLog.routine();
    private static final TrafficLog FAILURES = TrafficLog.trouble();

    private final HttpSender sender;
    private final Supplier<Config> config;
    private final HeavyWork heavyWork;
    private final Metrics metrics;

    Courier(HttpSender sender, Supplier<Config> config, HeavyWork heavyWork, Metrics metrics) {
        this.sender = sender;
        this.config = config;
        this.heavyWork = heavyWork;
        this.metrics = metrics;
    }

    /** Never fails. */
    Future<Settlement> attempt(Delivery delivery, Destination destination, Breaker breaker) {
        Instant startedAt = Instant.now();
        long startNanos = System.nanoTime();
        Config current = config.get();
        HttpTarget target = destination.target();
        return heavyWork
                .run(
                        OutgoingRequests.readsBody(target)
                                && delivery.event().message().heavy(),
                        () -> OutgoingRequests.build(delivery, target, current))
                .compose(request -> breaker.guard(() -> sender.send(request, target, destination.timeout())))
                .otherwise(failure -> Optional.of(Exchange.failed(AttemptOutcome.NOT_SENT, Failures.describe(failure))))
                .map(sent -> sent.map(exchange -> settle(
                                delivery,
                                destination,
                                exchange,
                                new Attempt(
                                        delivery.attempts() + 1,
                                        startedAt,
                                        (int) TimeUnit.NANOSECONDS.toMillis(System.nanoTime() - startNanos),
                                        exchange.status(),
                                        exchange.body(),
                                        exchange.error())))
                        .orElseGet(() -> Settlement.returned(delivery)));
    }

    Settlement expire(Delivery delivery) {
        return report(Settlement.expired(delivery));
    }

    private Settlement settle(Delivery delivery, Destination destination, Exchange exchange, Attempt attempt) {
        metrics.attempt(destination.key(), exchange.outcome(), attempt.durationMillis());
        if (exchange.outcome() == AttemptOutcome.SUCCESS) {
            return report(Settlement.after(delivery, attempt, DeliveryStatus.DELIVERED, 0));
        }
        int failures = attempt.number() - delivery.attemptsBefore();
        if (exchange.hopeless() || failures > destination.retries().maxRetries()) {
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
        String message = status == DeliveryStatus.PENDING
                ? "Attempt failed"
                : status == DeliveryStatus.FAILED ? "Delivery failed" : "Delivered";
        (settlement.error() == null ? SUCCESSES : FAILURES).write(message, field -> {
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
