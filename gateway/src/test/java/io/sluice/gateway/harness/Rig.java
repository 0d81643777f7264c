package io.sluice.gateway.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.Socket;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.junit.jupiter.api.extension.AfterAllCallback;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;

/** One gateway and one application for a test class. Each test adds the bridge that it needs, by a reload. */
public final class Rig implements BeforeAllCallback, AfterAllCallback {
    private final Map<String, String> bridges = new LinkedHashMap<>();
    private Sink app;
    private TestGateway gateway;

    @Override
    public void beforeAll(ExtensionContext context) {
        app = new Sink();
        gateway = new TestGateway("bridges: []");
    }

    @Override
    public void afterAll(ExtensionContext context) {
        // The application first, so that the gateway has no hanging attempt to wait for.
        app.close();
        gateway.close();
    }

    public Sink app() {
        return app;
    }

    public TestGateway gateway() {
        return gateway;
    }

    /** Adds or replaces an open bridge with one destination. Both have this name, as has the application's path. */
    public void bridge(String name, String destinationSettings) {
        bridgeTo(name, destination(name, destinationSettings));
    }

    public void bridgeTo(String name, String... destinations) {
        define(name, "source: {auth: none}, destinations: [" + String.join(", ", destinations) + "]");
    }

    /** @param settings all of the bridge but its name, in YAML's flow style */
    public void define(String name, String settings) {
        bridges.put(name, "{name: " + name + ", " + settings + "}");
        gateway.reload("bridges: [" + String.join(", ", bridges.values()) + "]");
    }

    /** A destination at the application's path of the same name. */
    public String destination(String name, String settings) {
        return destination(name, app.url("/" + name), settings);
    }

    public static String destination(String name, String url, String settings) {
        return "{name: %s, url: '%s', %s}".formatted(name, url, settings);
    }

    /** Sends an event that must be accepted, and gives its id. */
    public String send(String bridge) {
        return accepted(gateway.post("/in/" + bridge, "{}"));
    }

    public List<String> send(String bridge, int count) {
        return Stream.generate(() -> send(bridge)).limit(count).toList();
    }

    public static String accepted(Reply reply) {
        assertThat(reply.field("status")).as(reply.toString()).isEqualTo("accepted");
        return reply.field("id");
    }

    /** For what the JDK's client will not send. The header lines end in "\n". Gives the event's id. */
    public String sendVerbatim(String methodAndTarget, String headerLines, String body) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), gateway.publicPort())) {
            socket.setSoTimeout(45_000);
            String head = methodAndTarget + " HTTP/1.1\nHost: hooks.example.com\nConnection: close\n" + headerLines;
            socket.getOutputStream().write((head.replace("\n", "\r\n") + "\r\n" + body).getBytes(UTF_8));
            ByteArrayOutputStream reply = new ByteArrayOutputStream();
            InputStream in = socket.getInputStream();
            for (int next = in.read(); next >= 0 && next != '}'; next = in.read()) {
                reply.write(next);
            }
            Matcher id = Pattern.compile("evt_\\w+").matcher(reply.toString(UTF_8));
            assertThat(id.find()).as(reply.toString(UTF_8)).isTrue();
            return id.group();
        }
    }

    /** The event's first delivery, once so many attempts at it have been recorded. */
    public JsonNode awaitAttempts(String eventId, int count) {
        String id = gateway.event(eventId).at("/deliveries/0/id").asText();
        return Eventually.get(
                () -> gateway.get("/deliveries/" + id),
                delivery -> delivery.path("attempt_count").asInt() >= count);
    }

    /** @param query of /deliveries */
    public JsonNode awaitDeliveries(String query, int count) {
        return Eventually.get(
                () -> gateway.get("/deliveries?limit=1000&" + query).path("data"), found -> found.size() == count);
    }

    /** A field of each item of a list, as text. */
    public static List<String> column(JsonNode list, String field) {
        List<String> values = new ArrayList<>();
        list.forEach(item -> values.add(item.path(field).asText()));
        return values;
    }
}
