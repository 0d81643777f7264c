package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Ledger;
import io.sluice.gateway.config.tree.Reference;
import io.sluice.gateway.config.tree.Setting;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A bridge as the file has it, kept so that it can be read again with its tenant's secrets and globals.
 *
 * @param bridge as read without them
 */
public record FileBridge(Bridge bridge, Setting written, Ledger ledger) {
    /** It blocks, so keep it off the event loops. */
    public BridgeReading resolve(Config config, Function<Reference, @Nullable String> stored) {
        return ledger.incomplete()
                ? Definitions.read(written, config.plugins(), config.transformations(), stored)
                : new BridgeReading(bridge, written.value(), ledger, List.of(), List.of());
    }

    @Override
    public String toString() {
        return bridge.key().toString();
    }
}
