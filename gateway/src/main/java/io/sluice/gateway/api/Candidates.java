package io.sluice.gateway.api;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Definitions;
import io.sluice.gateway.config.tree.InvalidConfig;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Bridges that are tried and not stored. */
public final class Candidates {
    private Candidates() {}

    /**
     * Compiles a bridge as PUT would, and stores nothing. It blocks, so keep it off the event loops.
     *
     * @param bridge in the shape that GET /bridges/{name} gives, with its name
     * @param transformations named ones, as in a file, that stand over the tenant's own
     * @throws ApiError a 422 that names what is wrong
     */
    public static Bridge compile(NodeParts node, String tenant, JsonNode bridge, @Nullable JsonNode transformations) {
        if (!(bridge instanceof ObjectNode given)) {
            throw new ApiError(422, "A bridge must be an object.");
        }
        try {
            return Definitions.compile(node.config().get(), given.deepCopy().put("tenant", tenant), transformations);
        } catch (InvalidConfig e) {
            throw new ApiError(
                    422,
                    e.problems().stream()
                            .map(problem -> problem.key() + ": " + problem.message())
                            .collect(Collectors.joining("\n")));
        }
    }
}
