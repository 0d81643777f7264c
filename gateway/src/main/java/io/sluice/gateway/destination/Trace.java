package io.sluice.gateway.destination;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.router.Json;
import io.sluice.router.view.Forms;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BinaryOperator;
import org.jspecify.annotations.Nullable;

/** What an operator is shown of a request and of the script that made it, with credentials masked. */
public final class Trace {
    private static final int KEPT_BODY_BYTES = 64 * 1024;
    private static final int SHORTEST_SECRET = 6;

    private final Target target;
    private final @Nullable Outgoing request;
    /** An envelope, a script or its log may repeat any of these. */
    private final List<String> credentials = new ArrayList<>();

    public Trace(Message event, Target target, @Nullable Outgoing request) {
        this.target = target;
        this.request = request;
        credentials.addAll(credentialsOf(event));
        if (request != null) {
            request.headers().forEach(header -> note(header.getKey(), header.getValue(), credentials));
        }
        credentials.addAll(target.secretsInBodies());
    }

    /** What a sender's headers and parameters hold, of those that are named like credentials. */
    public static List<String> credentialsOf(Message event) {
        List<String> found = new ArrayList<>();
        event.headers().forEach(header -> note(header.getKey(), header.getValue(), found));
        Forms.parse(event.query())
                .properties()
                .forEach(field -> note(field.getKey(), field.getValue().asText(), found));
        return found;
    }

    /** Adds what follows a scheme such as "Bearer", unless it is too short to be told from other text. */
    public static void addCredential(String value, List<String> credentials) {
        String credential = value.substring(value.lastIndexOf(' ') + 1);
        if (credential.length() >= SHORTEST_SECRET) {
            credentials.add(credential);
        }
    }

    public String mask(String text) {
        return Masking.text(text, credentials);
    }

    public ObjectNode json(List<String> logs) {
        ObjectNode trace = Json.object();
        trace.set(
                "request", request == null ? NullNode.getInstance() : withBody(request.describe(this), request.body()));
        ArrayNode lines = trace.putArray("logs");
        logs.forEach(line -> lines.add(mask(line)));
        return trace;
    }

    /** The request's headers by lower-case name. Those that are not credentials go through the given mask. */
    public Map<String, String> headers(BinaryOperator<String> maskByName) {
        Map<String, String> shown = new LinkedHashMap<>();
        requireNonNull(request)
                .headers()
                .forEach(line -> shown.merge(
                        line.getKey().toLowerCase(Locale.ROOT), line.getValue(), (first, next) -> first + ", " + next));
        shown.replaceAll((name, value) -> target.isCredential(name) ? Masking.MASK : maskByName.apply(name, value));
        return shown;
    }

    private static void note(String name, String value, List<String> credentials) {
        if (Masking.looksLikeCredential(name)) {
            addCredential(value, credentials);
        }
    }

    private ObjectNode withBody(ObjectNode shown, byte[] body) {
        // Masked with a margin and then cut, or the start of a credential at the cut would match nothing.
        int margin = credentials.stream().mapToInt(String::length).max().orElse(0);

        String text = mask(new String(body, 0, Math.min(body.length, KEPT_BODY_BYTES + margin), UTF_8));
        boolean truncated = body.length > KEPT_BODY_BYTES + margin;
        return shown.put("body", truncated ? text.substring(0, Math.max(0, text.length() - margin)) : text)
                .put("body_truncated", truncated)
                .put("size", body.length);
    }
}
