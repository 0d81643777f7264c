package io.sluice.gateway.destination.chat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.destination.DeliveryFacts;
import io.sluice.gateway.destination.Outgoing;
import io.sluice.gateway.destination.Probe;
import io.sluice.gateway.destination.Publisher;
import io.sluice.gateway.destination.PublisherContext;
import io.sluice.gateway.destination.SendResult;
import io.sluice.gateway.destination.Target;
import io.sluice.gateway.destination.http.HttpTarget;
import io.sluice.gateway.model.Event;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.platform.support.Url;
import io.sluice.router.template.Template;
import io.sluice.router.view.Body;
import io.vertx.core.Future;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A chat service's channel. Its messages are written for the service, and posted as HTTP requests. */
record ChatTarget(Chat chat, HttpTarget http) implements Target, Target.Composer {
    @Override
    public List<String> secrets() {
        return http.secrets();
    }

    @Override
    public boolean isCredential(String header) {
        return http.isCredential(header);
    }

    @Override
    public List<Probe> probes() {
        return http.probes();
    }

    @Override
    public Future<Publisher> open(PublisherContext context) {
        return http.open(context).map(requests -> new Publisher() {
            @Override
            public List<Future<SendResult>> publish(List<Outgoing> deliveries) {
                return requests.publish(deliveries).stream()
                        .map(result -> result.map(ChatTarget.this::interpret))
                        .toList();
            }

            @Override
            public boolean appliesTimeout() {
                return requests.appliesTimeout();
            }
        });
    }

    @Override
    public Outgoing prepare(DeliveryFacts facts, Message message) {
        return http.prepare(facts, message);
    }

    @Override
    public Url url() {
        return http.url();
    }

    @Override
    public Object place() {
        return http.place();
    }

    @Override
    public Map<String, String> comparableSettings() {
        return http.comparableSettings();
    }

    @Override
    public Composer composer() {
        return this;
    }

    @Override
    public JsonNode compose(Event event, @Nullable List<Template.Piece> template, JsonNode body, boolean transformed) {
        // Every service refuses an empty message, and the event would go unnoticed.
        if (template != null
                && template.stream().anyMatch(piece -> !piece.text().isBlank())) {
            return chat.compose(new MessageText(template));
        }
        JsonNode adopted = transformed && template == null ? Chats.adopt(chat, body) : null;
        return adopted != null
                ? adopted
                : chat.compose(Summary.of(event.bridge().name(), event.type(), body));
    }

    /** Each service has its own way to report a permanent failure, and to ask for a wait. */
    private SendResult interpret(SendResult result) {
        if (result.status() == null || result.error() == null) {
            return result;
        }
        JsonNode reply = new Body(result.body(), "application/json", null, result.body().length).tree();
        return result.withRetryAfter(chat.retryAfter(result.retryAfter(), reply))
                .withPermanent(chat.isPermanentFailure(result.status()));
    }
}
