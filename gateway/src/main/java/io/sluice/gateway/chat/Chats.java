package io.sluice.gateway.chat;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.tree.Section;
import io.sluice.router.Json;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The chat services, by a destination's {@code type}. A new service is one class and one line here. */
public final class Chats {
    private static final Map<String, Function<Section, @Nullable Chat>> READERS =
            Map.of("slack", Slack::read, "discord", Discord::read, "telegram", Telegram::read);

    private Chats() {}

    public static List<String> types() {
        return READERS.keySet().stream().sorted().toList();
    }

    /** Reads the service's own keys. Null when one is wrong, which has then been reported. */
    public static @Nullable Chat read(String type, Section destination) {
        return requireNonNull(READERS.get(type)).apply(destination);
    }

    /** The message for a transformation's result; null when the result is neither text nor a message. */
    public static @Nullable ObjectNode adopt(Chat chat, JsonNode result) {
        if (result instanceof ObjectNode object) {
            return chat.adopt(object.deepCopy());
        }
        return result.isTextual() ? chat.adopt(Json.object().set(chat.textKey(), result)) : null;
    }
}
