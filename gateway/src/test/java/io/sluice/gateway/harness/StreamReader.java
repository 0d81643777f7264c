package io.sluice.gateway.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.Stream;

/** Follows /events/stream with the JDK's client. */
public final class StreamReader implements AutoCloseable {
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    public record Message(String kind, String cursor, JsonNode data) {}

    private final List<Message> messages = new CopyOnWriteArrayList<>();
    private final Stream<String> lines;
    private final Thread reader;
    private volatile boolean ended;

    /** Returns once the opening message has come. */
    public StreamReader(Client gateway, String query, String... headers) throws IOException, InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(
                        URI.create("http://127.0.0.1:" + gateway.adminPort() + "/api/v1/events/stream?" + query))
                .header("Authorization", "Bearer " + gateway.key());
        for (int i = 0; i < headers.length; i += 2) {
            request.setHeader(headers[i], headers[i + 1]);
        }
        HttpResponse<Stream<String>> response = HTTP.send(request.build(), HttpResponse.BodyHandlers.ofLines());
        assertThat(response.statusCode()).isEqualTo(200);
        assertThat(response.headers().firstValue("Content-Type")).hasValue("text/event-stream");
        lines = response.body();
        reader = new Thread(this::read, "stream reader");
        reader.setDaemon(true);
        reader.start();
        Eventually.get(() -> messages, all -> !all.isEmpty());
    }

    public List<Message> of(String kind) {
        return messages.stream().filter(message -> message.kind().equals(kind)).toList();
    }

    public String lastCursor() {
        return messages.get(messages.size() - 1).cursor();
    }

    /** The ids of all events so far, once this one is among them. */
    public List<String> idsThrough(String id) {
        return Eventually.get(
                () -> of("event").stream()
                        .map(event -> event.data().path("id").asText())
                        .toList(),
                ids -> ids.contains(id));
    }

    /** Whether the reply has come to its proper end, and was not broken off. */
    public boolean ended() {
        return ended;
    }

    /** Whether it ended or was cut off. */
    public boolean closed() {
        return !reader.isAlive();
    }

    private void read() {
        Map<String, String> fields = new HashMap<>();
        try {
            lines.forEach(line -> {
                if (!line.isEmpty()) {
                    String[] field = line.split(": ", 2);
                    fields.put(field[0], field[1]);
                } else if (fields.containsKey("data")) {
                    messages.add(new Message(
                            fields.remove("event"),
                            fields.get("id"),
                            Reply.parse(fields.remove("data").getBytes(UTF_8))));
                }
            });
            ended = true;
        } catch (UncheckedIOException closed) {
            // Either end may hang up.
        }
    }

    @Override
    public void close() {
        lines.close();
        reader.interrupt();
    }
}
