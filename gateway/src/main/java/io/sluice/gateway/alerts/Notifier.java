package io.sluice.gateway.alerts;

import io.sluice.gateway.config.Channel;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.SmtpSettings;
import io.sluice.gateway.delivery.Messenger;
import io.sluice.gateway.delivery.RequestMaker;
import io.sluice.gateway.event.Event;
import io.sluice.gateway.event.Message;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Supplier;

/** Makes one attempt to tell a channel. For one verticle. */
public final class Notifier {
    private final Vertx vertx;
    private final Supplier<Config> config;
    private final Messenger messenger;

    public Notifier(Vertx vertx, Supplier<Config> config, RequestMaker maker) {
        this.vertx = vertx;
        this.config = config;
        messenger = new Messenger(vertx, config, maker);
    }

    /**
     * Never fails.
     *
     * @param id the same on every attempt, so that a receiver can drop a repeat
     */
    public Future<Messenger.Answer> send(Notice notice, Channel channel, UUID id, int attempt) {
        if (channel instanceof Channel.Http http) {
            Message message = new Message(
                    "POST",
                    "/",
                    "",
                    List.of(Map.entry("Content-Type", "application/json"), Map.entry("User-Agent", "Sluice")),
                    Json.bytes(notice.json()));
            return messenger.send(
                    new Event(notice.id(), http.destination().key().bridge(), message, "alert." + notice.state(), null),
                    id,
                    attempt,
                    http.destination());
        }
        SmtpSettings smtp = config.get().alerting().smtp();
        return smtp == null
                ? Future.succeededFuture(Messenger.Answer.failed("the configuration file has no smtp", false))
                : new Mailer(vertx, smtp).send(notice, (Channel.Email) channel, id);
    }
}
