package io.sluice.gateway.admin;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.tree.Suggestions;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.Labelled;
import io.sluice.router.Json;
import io.vertx.core.Future;
import io.vertx.ext.web.RoutingContext;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** One authenticated API request. Each reader refuses a wrong value with a problem that names its parameter. */
record Call(RoutingContext context) {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MAX_LIMIT = 1000;

    String tenant() {
        return requireNonNullElse(context.request().getHeader("Sluice-Tenant"), BridgeKey.DEFAULT_TENANT);
    }

    /** Ask for it once, before any other wait: what arrives with no reader is lost. */
    Future<Fields> body() {
        return RequestBodies.read(context);
    }

    /** A misspelt or repeated filter would otherwise be ignored, and the list would seem to have matched it. */
    void allowOnly(String... parameters) {
        for (String name : context.queryParams().names()) {
            if (!List.of(parameters).contains(name)) {
                throw new ApiError(400, Suggestions.unknown("parameter", name, List.of(parameters)));
            }
            if (context.queryParams().getAll(name).size() > 1) {
                throw new ApiError(400, "\"" + name + "\" may be given only once.");
            }
        }
    }

    @Nullable
    String text(String name) {
        String value = context.queryParams().get(name);
        return value == null || value.isEmpty() ? null : value;
    }

    <T> @Nullable T parsed(String name, Function<String, Optional<T>> parser, String expected) {
        String value = text(name);
        return value == null
                ? null
                : parser.apply(value)
                        .orElseThrow(() -> new ApiError(400, "\"" + name + "\" must be " + expected + "."));
    }

    <E extends Enum<E>> @Nullable E oneOf(String name, Class<E> type) {
        return parsed(name, label -> Labelled.find(type, label), "one of " + String.join(", ", Labelled.labels(type)));
    }

    @Nullable
    UUID cursor(Function<String, Optional<UUID>> parser) {
        return parsed("cursor", parser, "the \"next\" of an earlier page");
    }

    int limit() {
        Integer limit = parsed(
                "limit",
                text -> Optional.of(text)
                        .filter(digits -> digits.matches("[1-9]\\d{0,8}"))
                        .map(Integer::valueOf),
                "a whole number from 1; a page holds at most " + MAX_LIMIT);
        return limit == null ? DEFAULT_LIMIT : Math.min(limit, MAX_LIMIT);
    }

    UUID pathId(Function<String, Optional<UUID>> parser, String what) {
        return parser.apply(context.pathParam("id")).orElseThrow(() -> ApiError.notFound(what));
    }

    /** @param found up to one more than the limit: that one shows that there is a next page */
    <T> ObjectNode page(List<T> found, Function<T, ObjectNode> view) {
        int limit = limit();
        ObjectNode page = Json.object();
        ArrayNode data = page.putArray("data");
        found.stream().limit(limit).map(view).forEach(data::add);
        return page.set("next", found.size() > limit ? data.get(limit - 1).get("id") : NullNode.getInstance());
    }
}
