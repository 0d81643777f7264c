package io.sluice.gateway.admin.tools;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Call;
import io.sluice.router.Json;
import java.util.List;
import java.util.NavigableMap;

/** Lists of what Sluice offers: by name, and all on one page unless a limit is given. */
final class NamedPages {
    private NamedPages() {}

    static ObjectNode of(Call call, NavigableMap<String, ObjectNode> all) {
        call.allowOnly("limit", "cursor");
        List<ObjectNode> rest = List.copyOf(
                all.tailMap(requireNonNullElse(call.text("cursor"), ""), false).values());
        int count = call.text("limit") == null ? rest.size() : Math.min(call.limit(), rest.size());
        ObjectNode page = Json.object();
        page.putArray("data").addAll(rest.subList(0, count));
        return page.put(
                "next", count < rest.size() ? rest.get(count - 1).path("name").asText() : null);
    }
}
