package io.sluice.verifiers;

import java.security.GeneralSecurityException;
import java.util.List;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A key, ready to sign. Threads may share it. */
public final class HmacKey {
    private final Mac prototype;

    public HmacKey(HmacAlgorithm algorithm, byte[] key) {
        String name = "Hmac" + algorithm.name();
        try {
            prototype = Mac.getInstance(name);
            prototype.init(new SecretKeySpec(key, name));
            // Hashes the key's pad now, so that no copy has to.
            prototype.update(new byte[0]);
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every JVM has " + name, e);
        }
    }

    /** The HMAC of the parts, one after another. */
    public byte[] sign(List<byte[]> parts) {
        try {
            Mac mac = (Mac) prototype.clone();
            parts.forEach(mac::update);
            return mac.doFinal();
        } catch (CloneNotSupportedException e) {
            throw new IllegalStateException("the JVM's HMAC provider cannot copy its state", e);
        }
    }
}
