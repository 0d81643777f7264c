package io.sluice.verifiers;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** Reads one thing from a request, such as its type or its id. */
public interface Fact {
    Fact NONE = request -> null;

    /** Null when the request does not say. */
    @Nullable
    String of(WebhookRequest request);

    static Fact header(String name) {
        return request -> request.header(name);
    }

    /** A string, number or boolean at a path such as "data.id". A number in the path indexes an array. */
    static Fact body(String path) {
        com.fasterxml.jackson.core.JsonPointer pointer =
                com.fasterxml.jackson.core.JsonPointer.compile("/" + path.replace('.', '/'));
        return request -> {
            JsonNode value = request.parsedBody().at(pointer);
            return value.isValueNode() && !value.isNull() ? value.asText() : null;
        };
    }

    /** All the parts, joined; null unless each is there. */
    static Fact joined(String separator, Fact... parts) {
        return request -> {
            StringJoiner joined = new StringJoiner(separator);
            for (Fact part : parts) {
                String value = part.of(request);
                if (value == null) {
                    return null;
                }
                joined.add(value);
            }
            return joined.toString();
        };
    }

    default Fact or(Fact other) {
        return request -> {
            String value = of(request);
            return value != null ? value : other.of(request);
        };
    }
}
