package io.sluice.verifiers.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.verifiers.Fact;
import io.sluice.verifiers.WebhookRequest;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * Facts of a sender that posts lists of events. They hold for the whole request, and for one item of a split one.
 *
 * @param list a JSON pointer to the list in a whole request
 */
public record Items(String list) {
    /** The type that all the items share; none when they differ. */
    public Fact type(String pointer) {
        return request -> {
            Set<String> types =
                    items(request).map(item -> item.at(pointer).asText("")).collect(Collectors.toSet());
            return types.size() == 1 && !types.contains("") ? types.iterator().next() : null;
        };
    }

    /** One item's id, or a digest of the ids of several, so that lists which only overlap are not duplicates. */
    public Fact key(String... pointers) {
        return request -> {
            List<String> ids = new ArrayList<>();
            for (JsonNode item : items(request).toList()) {
                List<String> parts = Arrays.stream(pointers)
                        .map(pointer -> item.at(pointer).asText(""))
                        .toList();
                if (parts.contains("")) {
                    return null;
                }
                ids.add(String.join(":", parts));
            }
            return switch (ids.size()) {
                case 0 -> null;
                case 1 -> ids.get(0);
                default ->
                    Checks.sha256Hex(ids.stream()
                            .map(id -> id.length() + ":" + id)
                            .collect(Collectors.joining())
                            .getBytes(UTF_8));
            };
        };
    }

    private Stream<JsonNode> items(WebhookRequest request) {
        JsonNode items = request.parsedBody().at(list);
        return items.isArray() ? items.valueStream() : Stream.of(request.parsedBody());
    }
}
