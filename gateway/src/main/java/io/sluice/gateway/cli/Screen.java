package io.sluice.gateway.cli;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.logging.Terminal;
import java.io.IOException;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import picocli.CommandLine.Model.CommandSpec;

/** A command's two outputs. Every line is made safe for a terminal, since much of it is a sender's text. */
record Screen(PrintWriter out, PrintWriter err) {
    static final int STANDARD_OUTPUT = 1;
    static final int STANDARD_ERROR = 2;

    static Screen of(CommandSpec spec) {
        return new Screen(spec.commandLine().getOut(), spec.commandLine().getErr());
    }

    /** Linux says where each descriptor leads. Elsewhere Java knows only whether input and output are both terminals. */
    @SuppressWarnings("SystemConsoleNull")
    static boolean isTerminal(int descriptor) {
        try {
            return Files.readSymbolicLink(Path.of("/proc/self/fd/" + descriptor))
                    .toString()
                    .matches("/dev/(pts/|tty|console).*");
        } catch (IOException notLinux) {
            return System.console() != null;
        }
    }

    void line(String text) {
        out.println(Terminal.plain(text).stripTrailing());
    }

    void json(JsonNode json) {
        out.println(Printing.json(json));
    }

    void notice(String text) {
        err.println("sluice: " + Terminal.plain(text));
    }

    /** False once the reader of a pipe has gone, as head does. */
    boolean open() {
        return !out.checkError() && !System.out.checkError();
    }
}
