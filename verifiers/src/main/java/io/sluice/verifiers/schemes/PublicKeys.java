package io.sluice.verifiers.schemes;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.verifiers.Encoding;
import java.io.ByteArrayInputStream;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.PublicKey;
import java.security.Signature;
import java.security.cert.CertificateFactory;
import java.security.spec.X509EncodedKeySpec;
import java.util.List;
import java.util.Optional;

/** Reads public keys, and checks signatures with them. */
final class PublicKeys {
    /** What makes a SubjectPublicKeyInfo of 32 raw bytes (RFC 8410). */
    private static final String ED25519_PREFIX = "302a300506032b6570032100";

    private PublicKeys() {}

    static Optional<PublicKey> ed25519(byte[] raw) {
        return raw.length != 32
                ? Optional.empty()
                : Encoding.HEX
                        .decode(ED25519_PREFIX + Encoding.HEX.encode(raw))
                        .flatMap(der -> fromDer("Ed25519", der));
    }

    /** An X.509 certificate, or the base64 of a key with or without its PEM lines. */
    static Optional<PublicKey> fromText(String algorithm, String text) {
        if (!text.contains("BEGIN CERTIFICATE")) {
            return Encoding.BASE64
                    .decode(text.replaceAll("-----[A-Z ]+-----|\\s", ""))
                    .flatMap(der -> fromDer(algorithm, der));
        }
        try {
            return Optional.of(CertificateFactory.getInstance("X.509")
                    .generateCertificate(new ByteArrayInputStream(text.getBytes(UTF_8)))
                    .getPublicKey());
        } catch (GeneralSecurityException malformed) {
            return Optional.empty();
        }
    }

    static boolean verifies(String algorithm, PublicKey key, List<byte[]> parts, byte[] signature) {
        try {
            Signature check = Signature.getInstance(algorithm);
            check.initVerify(key);
            for (byte[] part : parts) {
                check.update(part);
            }
            return check.verify(signature);
        } catch (GeneralSecurityException malformed) {
            return false;
        }
    }

    private static Optional<PublicKey> fromDer(String algorithm, byte[] der) {
        try {
            return Optional.of(KeyFactory.getInstance(algorithm).generatePublic(new X509EncodedKeySpec(der)));
        } catch (GeneralSecurityException malformed) {
            return Optional.empty();
        }
    }
}
