package io.sluice.gateway.delivery;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.HttpTarget;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.Masking;
import io.sluice.gateway.support.Failures;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.UUID;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Makes one attempt at a message of Sluice's own, shaped and sent as a delivery is. It stores nothing. For one verticle. */
public final class Messenger {
    /**
     * @param error null for a success
     * @param hopeless whether trying again is of no use
     */
    public record Answer(
            @Nullable Integer status,
            @Nullable String body,
            @Nullable String error,
            boolean hopeless,
            Duration retryAfter) {
        public static Answer failed(String error, boolean hopeless) {
            return new Answer(null, null, error, hopeless, Duration.ZERO);
        }
    }

    private final RequestMaker maker;
    private final HttpSender sender;
    private final Supplier<Config> config;

    public Messenger(Vertx vertx, Supplier<Config> config, RequestMaker maker) {
        this.maker = maker;
        sender = new HttpSender(vertx, config);
        this.config = config;
    }

    /** Never fails. */
    public Future<Answer> send(Event event, UUID deliveryId, int attempt, Destination destination) {
        return maker.make(new Parcel(event, deliveryId, attempt), destination, config.get())
                .compose(made -> made.request() instanceof Outgoing.ToHttp http
                        ? sender.send(event.bridge().tenant(), http, destination.timeout(), bytes -> {})
                                .map(exchange -> answer(exchange, http.target()))
                        : Future.succeededFuture(
                                Answer.failed(requireNonNull(made.reason()), made.shaped() instanceof Shaped.Skipped)))
                .otherwise(failure -> Answer.failed(
                        Masking.text(
                                Failures.describe(failure), destination.target().secrets()),
                        false));
    }

    private static Answer answer(Exchange exchange, HttpTarget target) {
        Integer status = exchange.status();
        return new Answer(
                status,
                status == null ? null : new String(exchange.body(), UTF_8),
                exchange.error(),
                status != null && target.isHopeless(status),
                exchange.retryAfter());
    }
}
