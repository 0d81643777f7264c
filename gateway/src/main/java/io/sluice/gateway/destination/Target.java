package io.sluice.gateway.destination;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.model.Event;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.gateway.platform.support.Url;
import io.sluice.router.template.Template;
import io.vertx.core.Future;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * One destination's compiled settings. It is immutable, and equal settings give equal targets, as they do for a record:
 * a reload keeps the publisher of a target that has not changed. A new type needs only the first two methods.
 */
public interface Target {
    /** What to mask in recorded replies, errors and traces. */
    List<String> secrets();

    /** Called on an event loop, before the first attempt and again after a failure to open. It must not block. */
    Future<Publisher> open(PublisherContext context);

    /** Names it in traces and errors, so it holds no secret. */
    default String label() {
        return getClass().getSimpleName().replace("Target", "").toLowerCase(Locale.ROOT);
    }

    /** Changes when the destination is pointed elsewhere, which resets its circuit breaker. */
    default Object place() {
        return this;
    }

    /**
     * Makes what the publisher is given, for a delivery and for a dry run alike. It may run twice and on any thread, so it
     * must have no side effects.
     *
     * @param message the event's own, or what a transform or template made of it
     */
    default Outgoing prepare(DeliveryFacts facts, Message message) {
        return new Outgoing(facts, message);
    }

    /** False promises that {@link #prepare} takes no longer for a large body, so that it never needs a worker. */
    default boolean readsBody() {
        return true;
    }

    /** Whether {@link #prepare} may run an expression, which must be kept off the event loops. */
    default boolean mayBeSlow() {
        return false;
    }

    /** Whether consumers fetch its deliveries through the API. It is then never opened. */
    default boolean isPulled() {
        return false;
    }

    /**
     * The target for a destination with {@code batch}. Unless it also {@link #combines}, its publisher is simply given a
     * batch's deliveries in one call.
     *
     * @throws IllegalArgumentException saying why its other settings do not allow such batches
     */
    default Target inBatchesOf(int mostEvents) {
        return this;
    }

    /** Whether a batch is one message, made by {@link #combine}. Only then may it hold several events of one order_by key. */
    default boolean combines() {
        return false;
    }

    /**
     * @param prepared by {@link #prepare}, in order
     * @param traceHeaders as in {@link DeliveryFacts}, for the whole message
     */
    default Outgoing combine(List<Outgoing> prepared, Map<String, String> traceHeaders) {
        throw new UnsupportedOperationException();
    }

    /** Whether its publisher honours {@link Outgoing#onReply}. */
    default boolean relaysReplies() {
        return false;
    }

    /** Null unless the type writes its own messages, as a chat does. */
    default @Nullable Composer composer() {
        return null;
    }

    /** Those of its secrets that a trace masks in the body and the script's log too. */
    default List<String> secretsInBodies() {
        return secrets();
    }

    /** Whether a header's whole value is masked wherever a request is shown, however short it is. */
    default boolean isCredential(String header) {
        return Masking.looksLikeCredential(header);
    }

    /** Null unless {@link Publishers} is to record what each attempt sent, with {@link Outgoing#recordWith}. */
    default @Nullable HeadRecorder newRecorder() {
        return null;
    }

    /** By name, the settings whose change a preview reports. The values are compared, and never shown. */
    default Map<String, String> comparableSettings() {
        return Map.of("settings", Masking.text(toString(), secrets()));
    }

    /** Where it sends HTTP requests, if it does. Alerts use this to find loops through the gateway itself. */
    default @Nullable Url url() {
        return null;
    }

    /** How the spans of its attempts describe it. */
    default Remote remote() {
        Url url = url();
        return url == null ? Remote.NONE : Remote.http(url);
    }

    /** How {@code sluice doctor} tries each server that it connects to. */
    default List<Probe> probes() {
        return List.of();
    }

    /** Writes the JSON body of a message. */
    interface Composer {
        /**
         * @param template the destination's template, filled in; null when it has none
         * @param body the event's, or the transformation's result
         */
        JsonNode compose(Event event, @Nullable List<Template.Piece> template, JsonNode body, boolean transformed);
    }
}
