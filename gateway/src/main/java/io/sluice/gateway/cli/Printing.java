package io.sluice.gateway.cli;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.json.JsonWriteFeature;
import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.logging.Terminal;
import io.sluice.router.Json;
import java.io.PrintWriter;

/** Prints what someone else wrote, so that it cannot steer a terminal. */
final class Printing {
    private Printing() {}

    static void text(PrintWriter out, String text) {
        text.lines().map(Terminal::plain).forEach(out::println);
    }

    static String shellWord(String text) {
        return text.matches("[\\w./:-]+") ? text : "'" + text.replace("'", "'\\''") + "'";
    }

    /** In ASCII, so that it is the same in every locale. */
    static String json(JsonNode json) {
        try {
            return Terminal.plain(
                    Json.MAPPER.writer().with(JsonWriteFeature.ESCAPE_NON_ASCII).writeValueAsString(json));
        } catch (JsonProcessingException e) {
            throw new IllegalStateException(e);
        }
    }
}
