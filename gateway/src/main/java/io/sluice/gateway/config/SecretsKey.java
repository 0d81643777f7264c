package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Setting;

/** The text that stored credentials are encrypted under. */
public record SecretsKey(String text) {
    private static final int SHORTEST_SOUND = 16;

    static SecretsKey read(Setting setting) {
        String text = setting.confidential().strip();
        if (text.length() < SHORTEST_SOUND) {
            setting.warn("is short enough to be guessed; make one with: openssl rand -hex 32");
        }
        return new SecretsKey(text);
    }

    @Override
    public String toString() {
        return "secrets_key";
    }
}
