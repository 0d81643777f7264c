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
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/** Talks to a gateway as senders and operators do, with the JDK's client. Headers are given as name, value, name, value. */
public class Client {
    public static final String API_KEY = "test-admin-key";
    public static final String SECRETS_KEY = "the-key-of-every-test-node";

    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    private final int publicPort;
    private final int adminPort;

    private final String key;

    public Client(int publicPort, int adminPort) {
        this(publicPort, adminPort, API_KEY);
    }

    private Client(int publicPort, int adminPort, String key) {
        this.key = key;
        this.publicPort = publicPort;
        this.adminPort = adminPort;
    }

    /** The same gateway, called with another key. */
    public Client as(String otherKey) {
        return new Client(publicPort, adminPort, otherKey);
    }

    /** The same gateway, called with a new key of this tenant, which is created if need be. */
    public Client asTenant(String tenant, String role) {
        assertThat(api("POST", "/tenants", "{\"name\": \"" + tenant + "\"}").status())
                .isIn(201, 409);
        Reply made = api("POST", "/keys", "{\"tenant\": \"" + tenant + "\", \"role\": \"" + role + "\"}");
        assertThat(made.status()).as(made.text()).isEqualTo(201);
        return as(made.field("key"));
    }

    public String key() {
        return key;
    }

    public int publicPort() {
        return publicPort;
    }

    public int adminPort() {
        return adminPort;
    }

    public String url(String path) {
        return "http://127.0.0.1:" + publicPort + path;
    }

    /** Sent as JSON unless the headers name another type. */
    public Reply post(String path, String body, String... headers) {
        List<String> all = new ArrayList<>(List.of(headers));
        if (all.stream().noneMatch("Content-Type"::equalsIgnoreCase)) {
            all.addAll(List.of("Content-Type", "application/json"));
        }
        return send("POST", path, body.getBytes(UTF_8), all.toArray(String[]::new));
    }

    public Reply send(String method, String path, byte[] body, String... headers) {
        return exchange(method, url(path), body, headers);
    }

    /** @param path under /api/v1 */
    public Reply api(String method, String path, String body, String... headers) {
        String[] all = Stream.concat(Stream.of("Authorization", "Bearer " + key), Stream.of(headers))
                .toArray(String[]::new);
        return exchange(method, "http://127.0.0.1:" + adminPort + "/api/v1" + path, body.getBytes(UTF_8), all);
    }

    /** A GET under /api/v1 that must succeed. */
    public JsonNode get(String path) {
        Reply reply = api("GET", path, "");
        assertThat(reply.status()).as("GET %s gave %s", path, reply).isEqualTo(200);
        return reply.json();
    }

    public JsonNode event(String id) {
        return get("/events/" + id);
    }

    /** The event's first delivery, with its attempts, once it has this status. */
    public JsonNode awaitDelivery(String eventId, String status) {
        String id = event(eventId).at("/deliveries/0/id").asText();
        return Eventually.get(
                () -> get("/deliveries/" + id),
                delivery -> delivery.path("status").asText().equals(status));
    }

    /** The sum of the series with this name whose labels include all of these, such as {@code bridge="shop"}. */
    public double metric(String name, String... labels) {
        return exchange(
                        "GET",
                        "http://127.0.0.1:" + adminPort + "/metrics",
                        new byte[0],
                        "Authorization",
                        "Bearer " + key)
                .text()
                .lines()
                .filter(line -> (line.startsWith(name + "{") || line.startsWith(name + " "))
                        && Stream.of(labels).allMatch(line::contains))
                .mapToDouble(line -> Double.parseDouble(line.substring(line.lastIndexOf(' ') + 1)))
                .sum();
    }

    /** @throws UncheckedIOException when there is no reply */
    public static Reply exchange(String method, String url, byte[] body, String... headers) {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(url))
                .timeout(Duration.ofSeconds(60))
                .method(method, HttpRequest.BodyPublishers.ofByteArray(body));
        try {
            HttpResponse<byte[]> response = HTTP.send(
                    (headers.length == 0 ? request : request.headers(headers)).build(),
                    HttpResponse.BodyHandlers.ofByteArray());
            Reply reply = new Reply(response.statusCode(), response.headers(), response.body());
            ApiDescription.check(method, response.uri().getRawPath(), reply);
            return reply;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException(e);
        }
    }
}
