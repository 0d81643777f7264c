package io.sluice.gateway.store;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.vertx.core.buffer.Buffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** Header lines as bytes, in order and with repeats. HTTP allows no colon in a name and no line break in a value. */
final class StoredHeaders {
    private StoredHeaders() {}

    static byte[] encode(List<Map.Entry<String, String>> headers) {
        StringBuilder lines = new StringBuilder(512);
        for (Map.Entry<String, String> line : headers) {
            lines.append(line.getKey()).append(':').append(line.getValue()).append('\n');
        }
        return lines.toString().getBytes(ISO_8859_1);
    }

    static List<Map.Entry<String, String>> decode(Buffer stored) {
        List<Map.Entry<String, String>> headers = new ArrayList<>();
        for (String line : stored.toString(ISO_8859_1).split("\n")) {
            int colon = line.indexOf(':');
            if (colon >= 0) {
                headers.add(Map.entry(line.substring(0, colon), line.substring(colon + 1)));
            }
        }
        return headers;
    }
}
