package io.sluice.gateway.admin.interactions;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Fields;
import io.sluice.router.Json;
import java.util.List;
import java.util.function.Function;

/** The lists in a request's body. One item may stand alone, and an absent list is empty. */
final class Items {
    private Items() {}

    static List<Fields> objects(Fields body, String name, int most) {
        Fields items = byPath(body, name, most);
        return items.names().stream().map(items::object).toList();
    }

    static <T> List<T> texts(Fields body, String name, int most, Function<String, T> parser) {
        Fields items = byPath(body, name, most);
        return items.names().stream().map(path -> items.required(path, parser)).toList();
    }

    /** The items under keys such as {@code filters[0]}, so that a refusal names the item. */
    private static Fields byPath(Fields body, String name, int most) {
        JsonNode given = body.json().path(name);
        JsonNode list = given.isArray() ? given : body.has(name) ? Json.array().add(given) : Json.array();
        if (list.size() > most) {
            throw body.invalid(name, "may have at most " + most + " items");
        }
        ObjectNode items = Json.object();
        list.forEach(item -> items.set(name + "[" + items.size() + "]", item));
        return new Fields(items, body.prefix());
    }
}
