package io.sluice.gateway.destination;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.model.TraceParent;
import io.sluice.router.Json;
import io.sluice.verifiers.Response;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A shaped delivery, ready for a {@link Publisher}. A type that sends something other than the shaped message extends
 * this in {@link Target#prepare}, so that traces and dry runs show what is really sent.
 */
public class Outgoing {
    /** An event or a request larger than this is freed as soon as it has been written. */
    public static final int LARGE_BYTES = 1024 * 1024;

    /** The largest response that is passed on to a sender. */
    public static final int LARGEST_REPLY = 256 * 1024;

    /** What is shown of it beside its body. It is masked, and the headers' names are in lower case. */
    public record Head(String method, String url, Map<String, String> headers) {}

    private final DeliveryFacts facts;
    private final Message message;
    LongConsumer onWritten = bytes -> {};
    private @Nullable Consumer<Response> onReply;

    public Outgoing(DeliveryFacts facts, Message message) {

        this.facts = facts;
        this.message = message;
    }

    public final DeliveryFacts facts() {
        return facts;
    }

    /**
     * A publisher that lets go of this before the attempt ends may report the bytes that it still holds, so that a slow
     * reply to a large event takes up no memory.
     */
    public final LongConsumer onWritten() {
        return onWritten;
    }

    /** Null unless a sender waits for the destination's response. Give it a successful one that came whole, unmasked. */
    public final @Nullable Consumer<Response> onReply() {
        return onReply;
    }

    public final void relayReplyTo(Consumer<Response> sender) {
        onReply = sender;
    }

    /** What it adds to the size of a batch. */
    public long sizeInBatch() {
        return body().length;
    }

    /** It must not be changed. */
    public byte[] body() {
        return message.body();
    }

    public Iterable<Map.Entry<String, String>> headers() {
        List<Map.Entry<String, String>> headers = ForwardedHeaders.of(message);
        if (!facts.traceHeaders().isEmpty()) {
            headers.removeIf(line -> line.getKey().equalsIgnoreCase(TraceParent.HEADER)
                    || line.getKey().equalsIgnoreCase(TraceParent.STATE_HEADER));
            headers.addAll(facts.traceHeaders().entrySet());
        }
        if (facts.failedBefore() != null) {
            headers.addAll(facts.failedBefore().headers().entrySet());
        }
        return headers;
    }

    /** Null unless it is an HTTP request. */
    public @Nullable String httpMethod() {
        return null;
    }

    /** Whether it is the event as it is stored, so that no trace of it need be kept. */
    public boolean isVerbatim() {
        return message.equals(facts.event().message());
    }

    /** The memory that it holds beside the event. */
    public long bytes() {
        return isVerbatim() ? 0 : message.footprint();
    }

    /** Why it cannot be sent; null when it can. */
    public @Nullable String problem() {
        return null;
    }

    /** Whether its {@link #problem} would be the same on every attempt, whatever else is mended. */
    public boolean isHopeless() {
        return false;
    }

    public Head head(Trace trace) {
        return new Head("PUBLISH", facts.target().label(), trace.headers((name, value) -> trace.mask(value)));
    }

    /** See {@link Target#newRecorder}. Null if there is nothing to record. */
    public byte @Nullable [] recordWith(HeadRecorder recorder) {
        return null;
    }

    /** The {@code request} of a trace, without its body. */
    public ObjectNode describe(Trace trace) {
        Head head = head(trace);
        ObjectNode shown = Json.object().put("method", head.method()).put("url", head.url());
        head.headers().forEach(shown.putObject("headers")::put);
        return shown;
    }

    /** What only a dry run shows; null for nothing. */
    public @Nullable JsonNode preview() {
        return null;
    }

    /** For comparing two versions of a bridge, so without what differs from one attempt to the next. */
    public Head comparableHead(Trace trace) {
        return head(trace);
    }

    public byte[] comparableBody() {
        return body();
    }
}
