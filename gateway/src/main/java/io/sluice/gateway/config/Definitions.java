package io.sluice.gateway.config;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.tree.ConfigProblem;
import io.sluice.gateway.config.tree.InvalidConfig;
import io.sluice.gateway.config.tree.JsonDocuments;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Surroundings;
import io.sluice.router.Json;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Compiles what came by the API, through the readers of the file. It blocks, so keep it off the event loops. */
public final class Definitions {
    private Definitions() {}

    /** @param transformations named ones, as in a file, that stand over those of the configuration */
    public static Bridge compile(Config config, JsonNode bridge, @Nullable JsonNode transformations)
            throws InvalidConfig {
        List<ConfigProblem> problems = new ArrayList<>();
        ObjectNode beside = Json.object().set("transformations", transformations);
        Transformations named = requireNonNull(Setting.root(JsonDocuments.of(beside), Surroundings.ofApi(), problems)
                .section(Transformations::readAll));
        Bridge compiled = Setting.root(JsonDocuments.of(bridge), Surroundings.ofApi(), problems)
                .read(root ->
                        root.section(new BridgeReader(config.plugins(), named.over(config.transformations()))::read));
        if (compiled == null || !problems.isEmpty()) {
            throw new InvalidConfig("bridge", problems);
        }
        return compiled;
    }
}
