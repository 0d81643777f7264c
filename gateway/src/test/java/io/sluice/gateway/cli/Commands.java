package io.sluice.gateway.cli;

import java.util.Map;
import picocli.CommandLine;

/** The command line's own description of itself, for tests in other packages. */
public final class Commands {
    private Commands() {}

    public static CommandLine all() {
        return Main.commandLine(Map.of());
    }
}
