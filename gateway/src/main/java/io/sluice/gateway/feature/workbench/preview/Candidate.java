package io.sluice.gateway.feature.workbench.preview;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.catalog.BridgeDraft;
import io.sluice.gateway.catalog.Catalog;
import io.sluice.gateway.catalog.CatalogView;
import io.sluice.gateway.model.BridgeKey;
import io.vertx.core.Future;
import org.jspecify.annotations.Nullable;

/** Reads the changed bridge that a preview or a dry run is given. */
public final class Candidate {
    private Candidate() {}

    /** @param request has the definition as {@code bridge}, and may have {@code transformations} for it to use */
    public static Future<BridgeDraft> read(Call call, Catalog catalog, Fields request) {
        BridgeKey key = new BridgeKey(call.tenant(), call.name());
        if (!request.has("bridge")) {
            throw request.invalid("bridge", "is required");
        }
        Fields given = request.object("bridge");
        if (!given.get("name", name -> name, key.name()).equals(key.name())) {
            throw given.invalid("name", "must be \"" + key.name() + "\", as in the path");
        }
        return call.blocking(
                () -> compile(catalog.snapshot(), key, given, request.json().get("transformations")));
    }

    private static BridgeDraft compile(
            CatalogView now, BridgeKey key, Fields given, @Nullable JsonNode transformations) {
        var current = now.bridge(key);
        if (current != null
                && SecretConditions.anyNew(given.json(), current.definition().shown())) {
            throw given.invalid(
                    "filters",
                    "a condition that contains ${...} can be tested only if it is unchanged; write its value, or use the preview command");
        }
        ObjectNode definition =
                CredentialPlaceholders.in((ObjectNode) given.json()).put("name", key.name());
        return BridgeDraft.of(now, key.tenant(), definition, transformations);
    }
}
