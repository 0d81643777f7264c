package io.sluice.gateway.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.router.Json;
import java.io.IOException;

/** An HTTP reply. */
public record Reply(int status, java.net.http.HttpHeaders headers, byte[] body) {
    public String header(String name) {
        return headers.firstValue(name).orElse(null);
    }

    public String text() {
        return new String(body, UTF_8);
    }

    public JsonNode json() {
        return parse(body);
    }

    /** A top-level field of the JSON, as text. */
    public String field(String name) {
        return json().path(name).asText();
    }

    @Override
    public String toString() {
        return status + " " + text();
    }

    static JsonNode parse(byte[] json) {
        try {
            return Json.MAPPER.readTree(json);
        } catch (IOException e) {
            throw new AssertionError("not JSON: " + new String(json, UTF_8), e);
        }
    }
}
