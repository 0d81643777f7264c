package io.sluice.gateway.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A sender's own signing, with none of Sluice's code. */
public final class Hmac {
    private Hmac() {}

    public static byte[] digest(String algorithm, String secret, byte[] message) {
        try {
            Mac mac = Mac.getInstance(algorithm);
            mac.init(new SecretKeySpec(secret.getBytes(UTF_8), algorithm));
            return mac.doFinal(message);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    public static String sha256Hex(String secret, byte[] message) {
        return HexFormat.of().formatHex(digest("HmacSHA256", secret, message));
    }

    public static String sha256Hex(String secret, String message) {
        return sha256Hex(secret, message.getBytes(UTF_8));
    }
}
