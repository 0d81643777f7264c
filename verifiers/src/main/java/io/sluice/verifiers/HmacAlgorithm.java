package io.sluice.verifiers;

import java.util.Locale;

/** The hash under an HMAC. */
public enum HmacAlgorithm {
    SHA1,
    SHA256,
    SHA512;

    /** The name that senders put before a digest, as in "sha256=". */
    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
