package io.sluice.verifiers;

import java.util.Base64;
import java.util.HexFormat;
import java.util.Optional;

/** How a digest is written as text. */
public enum Encoding {
    HEX,
    BASE64;

    public String encode(byte[] bytes) {
        return this == HEX
                ? HexFormat.of().formatHex(bytes)
                : Base64.getEncoder().encodeToString(bytes);
    }

    /** Hex may be in either letter case; base64 in either alphabet, with or without padding. */
    public Optional<byte[]> decode(String text) {
        try {
            return Optional.of(
                    this == HEX
                            ? HexFormat.of().parseHex(text)
                            : Base64.getDecoder().decode(text.replace('-', '+').replace('_', '/')));
        } catch (IllegalArgumentException malformed) {
            return Optional.empty();
        }
    }
}
