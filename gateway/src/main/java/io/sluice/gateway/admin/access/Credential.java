package io.sluice.gateway.admin.access;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;

/** The kinds of secret that Sluice hands out. Each is a tag and 192 random bits. */
enum Credential {
    KEY("sluice_key_"),
    SESSION("sluice_ses_"),
    SIGN_IN_CODE("sluice_code_");

    private static final int RANDOM_BYTES = 24;
    private static final SecureRandom RANDOM = new SecureRandom();

    private final String tag;

    Credential(String tag) {
        this.tag = tag;
    }

    String make() {
        byte[] random = new byte[RANDOM_BYTES];
        RANDOM.nextBytes(random);
        return tag + HexFormat.of().formatHex(random);
    }

    boolean fits(String text) {
        return text.startsWith(tag) && text.length() == tag.length() + 2 * RANDOM_BYTES;
    }

    /** As much as may be shown again. */
    String prefix(String secret) {
        return secret.substring(0, tag.length() + 6);
    }

    static String hash(String secret) {
        try {
            return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(secret.getBytes(UTF_8)));
        } catch (NoSuchAlgorithmException e) {
            throw new IllegalStateException("every JVM has SHA-256", e);
        }
    }
}
