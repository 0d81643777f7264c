package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.script.Script;

/** Reads JavaScript. A ${...} in it is JavaScript's own, and is left alone. */
final class ScriptReader {
    private ScriptReader() {}

    /** @param kind "transform" or "handshake" */
    static Script read(Setting setting, String kind) {
        return Script.compile(kind, setting.literal());
    }
}
