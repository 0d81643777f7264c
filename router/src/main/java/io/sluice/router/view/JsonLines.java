package io.sluice.router.view;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectReader;
import com.fasterxml.jackson.databind.node.ArrayNode;
import io.sluice.router.Json;
import java.io.IOException;
import java.util.Optional;
import java.util.regex.Pattern;

/** A body of JSON values, one after another. */
public final class JsonLines {
    private static final Pattern MEDIA_TYPE = Pattern.compile("ndjson|jsonl|json-lines");
    private static final ObjectReader ONE_VALUE =
            Json.MAPPER.reader().without(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);

    private JsonLines() {}

    /**
     * Empty when it is not lines. Fewer than two values count as lines only where the Content-Type says so.
     *
     * @param limit reading stops after this many
     * @throws IllegalArgumentException naming the line that is malformed, when it follows a sound one or the
     *     Content-Type says lines; or naming the limit that the body is past
     */
    public static Optional<ArrayNode> read(Body body, MediaType type, int limit) {
        boolean declared = MEDIA_TYPE.matcher(type.essence()).find();
        ArrayNode values = Json.array();
        try {
            Utf8Text text = Utf8Text.of(body.inflated(), Utf8Text.charset(type));
            try (JsonParser parser = Json.MAPPER.createParser(text.bytes(), text.offset(), text.length())) {
                while (values.size() < limit && parser.nextToken() != null) {
                    values.add(ONE_VALUE.<JsonNode>readTree(parser));
                }
            }
        } catch (StreamConstraintsException e) {
            throw new IllegalArgumentException(BodyParser.brokenLimit(e.getOriginalMessage()), e);
        } catch (IOException | NumberFormatException | UnreadableBody e) {
            if (e instanceof JsonProcessingException malformed
                    && (declared || values.path(0).isContainerNode())) {
                throw new IllegalArgumentException(
                        "the body is malformed JSON Lines" + BodyParser.place(malformed.getLocation()) + ": "
                                + BodyParser.cause(malformed),
                        e);
            }
            return Optional.empty();
        }
        return values.size() > 1 || declared ? Optional.of(values) : Optional.empty();
    }
}
