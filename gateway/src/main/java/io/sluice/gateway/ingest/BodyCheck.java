package io.sluice.gateway.ingest;

import com.fasterxml.jackson.core.JsonParser;
import io.sluice.router.Json;
import io.sluice.router.view.Body;
import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** Finds why a body cannot be parsed, even where no selector has read it. */
final class BodyCheck {
    private BodyCheck() {}

    static @Nullable String problem(Body body) {
        // Skimming is far cheaper than a tree, and most bodies are sound JSON.
        if (!body.wasParsed() && !isJson(body.inflated())) {
            body.tree();
        }
        return body.problem();
    }

    private static boolean isJson(byte[] bytes) {
        try (JsonParser parser = Json.MAPPER.createParser(bytes)) {
            parser.nextToken();
            return parser.skipChildren().nextToken() == null;
        } catch (IOException e) {
            return false;
        }
    }
}
