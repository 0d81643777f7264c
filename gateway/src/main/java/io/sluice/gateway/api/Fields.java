package io.sluice.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.config.tree.Suggestions;
import io.sluice.gateway.store.StoredText;
import io.sluice.gateway.support.Failures;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.function.Supplier;

/**
 * An object in a request's body. Each reader refuses a wrong value with a 422 that names the key's path. A null counts
 * as absent.
 *
 * @param prefix its own path and a dot; empty at the top
 */
public record Fields(JsonNode json, String prefix) {
    public void allowOnly(String... known) {
        for (String name : names()) {
            if (!List.of(known).contains(name)) {
                throw invalid(name, Suggestions.unknown("key", name, List.of(known)));
            }
        }
    }

    public List<String> names() {
        return json.properties().stream().map(Map.Entry::getKey).toList();
    }

    public boolean has(String name) {
        return json.hasNonNull(name);
    }

    /** Empty when it is absent. */
    public Fields object(String name) {
        if (has(name) && !json.path(name).isObject()) {
            throw invalid(name, "must be an object");
        }
        return new Fields(json.path(name), prefix + name + ".");
    }

    public boolean flag(String name) {
        if (has(name) && !json.path(name).isBoolean()) {
            throw invalid(name, "must be true or false");
        }
        return json.path(name).asBoolean();
    }

    /** @param parser takes a string, or a number as written; it refuses with an IllegalArgumentException */
    public <T> T required(String name, Function<String, T> parser) {
        JsonNode value = json.path(name);
        if (!value.isTextual() && !value.isNumber()) {
            throw invalid(name, has(name) ? "must be a string" : "is required");
        }
        if (!StoredText.fits(value.asText())) {
            throw invalid(name, StorableJson.UNFIT_TEXT);
        }
        return blaming(name, () -> parser.apply(value.asText()));
    }

    public <T> T get(String name, Function<String, T> parser, T otherwise) {
        return has(name) ? required(name, parser) : otherwise;
    }

    /** Turns an IllegalArgumentException into a refusal of this key. */
    public <T> T blaming(String name, Supplier<T> work) {
        try {
            return work.get();
        } catch (IllegalArgumentException e) {
            throw invalid(name, Failures.describe(e));
        }
    }

    public ApiError invalid(String name, String message) {
        return new ApiError(422, prefix + name + ": " + message);
    }

    @Override
    public String toString() {
        return "Fields";
    }
}
