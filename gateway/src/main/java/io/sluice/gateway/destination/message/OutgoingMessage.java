package io.sluice.gateway.destination.message;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.destination.DeliveryFacts;
import io.sluice.gateway.destination.Format;
import io.sluice.gateway.destination.ForwardedHeaders;
import io.sluice.gateway.destination.HeadRecorder;
import io.sluice.gateway.destination.KeySelector;
import io.sluice.gateway.destination.Outgoing;
import io.sluice.gateway.destination.Trace;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.model.TraceParent;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.gateway.platform.support.Url;
import io.sluice.router.Json;
import io.sluice.router.view.EventView;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The message that a broker, a bucket or a consumer gets for an event. */
public class OutgoingMessage extends Outgoing {
    public static final String CONTENT_TYPE = "Content-Type";
    public static final String CONTENT_ENCODING = "Content-Encoding";

    private final MessageTarget target;
    private final String deliveryId;
    private final byte[] body;

    /** By lower-case name. The most important come first, for a broker that has room for only a few. */
    private final Map<String, Map.Entry<String, String>> headers = new LinkedHashMap<>();

    private String name = "";
    private @Nullable String key;
    private @Nullable String problem;

    public OutgoingMessage(MessageTarget target, DeliveryFacts facts, Message message) {
        super(facts, message);
        this.target = target;
        MessageSettings settings = target.message();
        deliveryId = Ids.deliveryText(facts.deliveryId());
        body = settings.format() == Format.RAW
                ? message.body()
                : settings.format().wrap(facts, message, settings.dropHeaders());
        addHeaders(settings, facts, message);
        address(facts);
    }

    /** Its topic, subject or the like, filled in. */
    public final String name() {
        return name;
    }

    public final @Nullable String key() {
        return key;
    }

    public final String deliveryId() {
        return deliveryId;
    }

    @Override
    public final byte[] body() {
        return body;
    }

    /** No name is repeated. A value has a character for each byte. */
    @Override
    public final Collection<Map.Entry<String, String>> headers() {
        return headers.values();
    }

    public final @Nullable String header(String headerName) {
        Map.Entry<String, String> line = headers.get(headerName.toLowerCase(Locale.ROOT));
        return line == null ? null : line.getValue();
    }

    public final ObjectNode headersAsJson() {
        ObjectNode json = Json.object();
        headers().forEach(line -> json.put(line.getKey(), textOf(line.getValue())));
        return json;
    }

    /** A header's value for a broker that takes text: as UTF-8 if it is that, and otherwise as Latin-1. */
    public static String textOf(String wireValue) {
        return isPrintableAscii(wireValue)
                ? wireValue
                : requireNonNullElse(utf8(wireValue.getBytes(ISO_8859_1)), wireValue);
    }

    public static boolean isPrintableAscii(String text) {
        for (int i = 0; i < text.length(); i++) {
            if (text.charAt(i) < ' ' || text.charAt(i) > '~') {
                return false;
            }
        }
        return true;
    }

    /** Null unless they are valid UTF-8. */
    public static @Nullable String utf8(byte[] bytes) {
        try {
            return UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes)).toString();
        } catch (CharacterCodingException binary) {
            return null;
        }
    }

    @Override
    public final boolean isVerbatim() {
        return body == facts().event().message().body();
    }

    /** A broker's client keeps a copy until the broker has answered. */
    @Override
    public long bytes() {
        return facts().event().message().sizeWithoutBody() + (isVerbatim() ? 1L : 2L) * body.length;
    }

    @Override
    public @Nullable String problem() {
        return problem;
    }

    @Override
    public final boolean isHopeless() {
        return true;
    }

    @Override
    public final Head head(Trace trace) {
        return new Head(
                target.verb(),
                shownAddress(trace::mask),
                trace.headers((header, value) -> trace.mask(Masking.text(value, target.secrets()))));
    }

    /** Any other has a whole trace already. */
    @Override
    public final byte @Nullable [] recordWith(HeadRecorder recorder) {
        return isVerbatim()
                ? recorder.record(new HeadRecorder.Request(
                        target.verb(),
                        shownAddress(senderMask()),
                        headers(),
                        facts().event().message().headers()))
                : null;
    }

    private String shownAddress(UnaryOperator<String> mask) {
        return mask.apply(target.addressOf(this)) + (key == null ? "" : "?key=" + encodeAroundMasks(mask.apply(key)));
    }

    /** A name or a key that is taken from the event may hold one of its credentials. */
    private UnaryOperator<String> senderMask() {
        NameTemplate template = target.name();
        if (key == null && (template == null || template.isConstant())) {
            return UnaryOperator.identity();
        }
        List<String> credentials = Trace.credentialsOf(facts().event().message());
        return text -> Masking.text(text, credentials);
    }

    private static String encodeAroundMasks(String text) {
        return Url.encode(text).replace(Url.encode(Masking.MASK), Masking.MASK);
    }

    private void addHeaders(MessageSettings settings, DeliveryFacts facts, Message message) {
        set("Sluice-Event-Id", Ids.eventText(facts.event().id()));
        set("Sluice-Delivery-Id", deliveryId);
        set("Sluice-Attempt", Integer.toString(facts.attempt()));
        if (facts.failedBefore() != null) {
            facts.failedBefore().headers().forEach(this::set);
        }
        boolean raw = settings.format() == Format.RAW;
        if (raw) {
            for (String describing : List.of(CONTENT_TYPE, CONTENT_ENCODING)) {
                String value = message.header(describing);
                if (value != null && !settings.dropHeaders().matches(describing)) {
                    set(describing, value);
                }
            }
        } else {
            set(CONTENT_TYPE, settings.format().contentType());
        }
        Map<String, String> ofSpan = settings.dropHeaders().ofTrace(facts.traceHeaders());
        ofSpan.forEach(this::set);
        settings.headers().forEach(this::set);
        if (raw) {
            Map<String, Map.Entry<String, String>> senders = new LinkedHashMap<>();
            for (Map.Entry<String, String> line : ForwardedHeaders.of(message)) {
                if (!settings.dropHeaders().matches(line.getKey())) {
                    senders.merge(
                            line.getKey().toLowerCase(Locale.ROOT),
                            line,
                            (first, next) -> Map.entry(first.getKey(), first.getValue() + ", " + next.getValue()));
                }
            }
            if (!ofSpan.isEmpty()) {
                senders.remove(TraceParent.STATE_HEADER);
            }
            senders.forEach(headers::putIfAbsent);
        }
    }

    private void set(String headerName, String value) {
        headers.put(headerName.toLowerCase(Locale.ROOT), Map.entry(headerName, value));
    }

    /** From the event as it was received, as order_by is. */
    private void address(DeliveryFacts facts) {
        NameTemplate template = target.name();
        KeySelector selector = target.key();
        if (selector == null && (template == null || template.isConstant())) {
            name = template == null ? "" : template.sample();
            return;
        }
        EventView view = facts.event().view(facts.eventBody());
        key = selector == null ? null : selector.selector().text(view);
        if (template != null) {
            name = template.render(facts.event(), view);
            problem = template.problemOf(name);
        }
    }
}
