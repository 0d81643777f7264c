package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.LinkedHashMap;
import java.util.Map;

/** What a sender is answered. */
public record Response(int status, Map<String, String> headers, byte[] body) {
    public static Response empty(int status) {
        return new Response(status, Map.of(), new byte[0]);
    }

    public static Response of(int status, String contentType, String body) {
        return new Response(status, Map.of("Content-Type", contentType), body.getBytes(UTF_8));
    }

    public static Response text(String body) {
        return of(200, "text/plain; charset=utf-8", body);
    }

    public static Response json(JsonNode body) {
        return of(200, "application/json", body.toString());
    }

    public Response withHeader(String name, String value) {
        Map<String, String> all = new LinkedHashMap<>(headers);
        all.put(name, value);
        return new Response(status, all, body);
    }
}
