package io.sluice.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.catalog.BridgeDraft;
import io.sluice.gateway.config.Bridge;
import org.jspecify.annotations.Nullable;

/** Bridges that are tried and not stored. */
public final class Candidates {
    private Candidates() {}

    /**
     * Compiles a bridge as PUT would, and stores nothing. It blocks, so keep it off the event loops.
     *
     * @param bridge in the shape that GET /bridges/{name} gives; what is masked is taken from the bridge of its name
     * @param transformations named ones, as in a file, that stand over the tenant's own
     * @throws EditRefused a 422 that names what is wrong
     */
    public static Bridge compile(NodeParts node, String tenant, JsonNode bridge, @Nullable JsonNode transformations) {
        if (!(bridge instanceof ObjectNode given)) {
            throw new ApiError(422, "A bridge must be an object.");
        }
        return BridgeDraft.of(node.catalog().snapshot(), tenant, given, transformations)
                .bridge();
    }
}
