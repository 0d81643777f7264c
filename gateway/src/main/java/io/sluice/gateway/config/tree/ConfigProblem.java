package io.sluice.gateway.config.tree;

/**
 * One thing wrong with a configuration. It never holds a secret's value.
 *
 * @param line from 1; 0 when there is none
 * @param key such as {@code bridges[0].source.secret}; empty for the whole document
 */
public record ConfigProblem(int line, String key, String message) {
    public String describe(String file) {
        return file + (line > 0 ? ": line " + line : "") + (key.isEmpty() ? "" : ": " + key) + ": " + message;
    }
}
