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
    private static final Map<String, Service> SERVICES = Map.of(
            "slack", new Service(Slack::read, true),
            "discord", new Service(Discord::read, true),
            "telegram", new Service(Telegram::read, false));

    private record Service(Function<Section, @Nullable Chat> reader, boolean urlIsCredential) {}

    private Chats() {}

    public static List<String> types() {
        return SERVICES.keySet().stream().sorted().toList();
    }

    /** Those for which a destination's {@code url} is all that it takes to post. */
    public static List<String> typesWithSecretUrl() {
        return types().stream()
                .filter(type -> requireNonNull(SERVICES.get(type)).urlIsCredential())
                .toList();
    }

    /** Reads the service's own keys. Null when one is wrong, which has then been reported. */
    public static @Nullable Chat read(String type, Section destination) {
        return requireNonNull(SERVICES.get(type)).reader().apply(destination);
    }

    /** The message for a transformation's result; null when the result is neither text nor a message. */
    public static @Nullable ObjectNode adopt(Chat chat, JsonNode result) {
        if (result instanceof ObjectNode object) {
            return chat.adopt(object.deepCopy());
        }
        return result.isTextual() ? chat.adopt(Json.object().set(chat.textKey(), result)) : null;
    }
}
