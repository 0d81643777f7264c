package io.sluice.verifiers;

import com.fasterxml.jackson.databind.JsonNode;
import java.time.Duration;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What an operator has told a preset.
 *
 * @param secrets several during a rotation; none for a sender that needs none, or whose key is not yet known
 * @param tolerance null turns the check of age off
 * @param settings an object that fits the preset's schema
 * @param verifyTokens a second secret, which only a handshake uses
 */
public record Setup(List<String> secrets, @Nullable Duration tolerance, JsonNode settings, List<String> verifyTokens) {
    public Setup withSecrets(List<String> others) {
        return new Setup(others, tolerance, settings, verifyTokens);
    }

    @Override
    public String toString() {
        return "Setup";
    }
}
