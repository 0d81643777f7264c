package io.sluice.gateway.api;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Config;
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
public record Call(RoutingContext context) {
    private static final int DEFAULT_LIMIT = 50;
    private static final int MAX_LIMIT = 1000;

    private static final String CALLER = "sluice.caller";

    public static void identify(RoutingContext context, Caller caller) {
        context.put(CALLER, caller);
    }

    public Caller caller() {
        return requireNonNull(context.get(CALLER));
    }

    public String tenant() {
        return caller().tenant();
    }

    /** For a route that asks more of its caller for some requests than for others. */
    public void require(Access access) {
        if (!caller().may(access)) {
            throw new ApiError(
                    403,
                    access == Access.OPERATOR
                            ? "Only the gateway's admin key may do this."
                            : "A viewer's key changes nothing.");
        }
    }

    /** The bridge that the path names as {@code :name}. */
    public Bridge bridge(Config config) {
        Bridge bridge = config.bridges().find(new BridgeKey(tenant(), context.pathParam("name")));
        if (bridge == null) {
            throw ApiError.notFound("bridge");
        }
        return bridge;
    }

    /** Ask for it once, before any other wait: what arrives with no reader is lost. */
    public Future<Fields> body() {
        return RequestBodies.read(context);
    }

    /** A misspelt or repeated filter would otherwise be ignored, and the list would seem to have matched it. */
    public void allowOnly(String... parameters) {
        for (String name : context.queryParams().names()) {
            if (!List.of(parameters).contains(name)) {
                throw new ApiError(400, Suggestions.unknown("parameter", name, List.of(parameters)));
            }
            if (context.queryParams().getAll(name).size() > 1) {
                throw new ApiError(400, "\"" + name + "\" may be given only once.");
            }
        }
    }

    public @Nullable String text(String name) {
        String value = context.queryParams().get(name);
        return value == null || value.isEmpty() ? null : value;
    }

    public <T> @Nullable T parsed(String name, Function<String, Optional<T>> parser, String expected) {
        String value = text(name);
        return value == null
                ? null
                : parser.apply(value)
                        .orElseThrow(() -> new ApiError(400, "\"" + name + "\" must be " + expected + "."));
    }

    public <E extends Enum<E>> @Nullable E oneOf(String name, Class<E> type) {
        return parsed(name, label -> Labelled.find(type, label), "one of " + String.join(", ", Labelled.labels(type)));
    }

    public @Nullable UUID cursor(Function<String, Optional<UUID>> parser) {
        return parsed("cursor", parser, "the \"next\" of an earlier page");
    }

    public int limit() {
        Integer limit = parsed(
                "limit",
                text -> Optional.of(text)
                        .filter(digits -> digits.matches("[1-9]\\d{0,8}"))
                        .map(Integer::valueOf),
                "a whole number from 1; a page holds at most " + MAX_LIMIT);
        return limit == null ? DEFAULT_LIMIT : Math.min(limit, MAX_LIMIT);
    }

    public UUID pathId(Function<String, Optional<UUID>> parser, String what) {
        return parser.apply(context.pathParam("id")).orElseThrow(() -> ApiError.notFound(what));
    }

    /** @param found up to one more than the limit: that one shows that there is a next page */
    public <T> ObjectNode page(List<T> found, Function<T, ObjectNode> view) {
        int limit = limit();
        ObjectNode page = Json.object();
        ArrayNode data = page.putArray("data");
        found.stream().limit(limit).map(view).forEach(data::add);
        return page.set("next", found.size() > limit ? data.get(limit - 1).get("id") : NullNode.getInstance());
    }
}
