package io.sluice.gateway.config;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Surroundings;
import io.sluice.gateway.config.tree.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Map;

/** A source with no provider and no credentials, for reading a request that belongs to no bridge. */
public final class PlainSource {
    public static final Source INSTANCE = read();

    private PlainSource() {}

    private static Source read() {
        Value auth = new Value.Fields(Map.of("auth", new Value.Placed(0, new Value.Scalar("none", true))));
        Setting source =
                Setting.root(new Value.Placed(0, auth), new Surroundings(Map.of(), Path.of("")), new ArrayList<>());
        return requireNonNull(source.section(new SourceReader(Plugins.NONE)::read));
    }
}
