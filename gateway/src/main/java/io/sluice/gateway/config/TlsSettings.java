package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.net.PemKeyCertOptions;
import io.vertx.core.net.impl.KeyStoreHelper;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.cert.Certificate;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A certificate chain and its key, as PEM text. */
public record TlsSettings(String cert, String key) {

    static @Nullable TlsSettings read(Section tls) {
        String cert = tls.required("cert", TlsSettings::pemFile);
        String key = tls.required("key", TlsSettings::pemFile);
        if (cert == null || key == null) {
            return null;
        }
        TlsSettings settings = new TlsSettings(cert, key);
        try {
            if (!settings.keyFitsCertificate()) {
                tls.report("key", "is not the key of the certificate in tls.cert");
            }
        } catch (Exception e) {
            tls.report("cert and key must be a PEM certificate and its unencrypted private key: " + e.getMessage());
        }
        return settings;
    }

    static String pemFile(Setting setting) {
        String pem = setting.surroundings().readFile(setting.text());
        if (!pem.contains("-----BEGIN ")) {
            throw new IllegalArgumentException(setting.text() + " is not a PEM file");
        }
        return pem;
    }

    public PemKeyCertOptions options() {
        return new PemKeyCertOptions().setCertValue(Buffer.buffer(cert)).setKeyValue(Buffer.buffer(key));
    }

    @Override
    public String toString() {
        return "TlsSettings";
    }

    /** A renewal that has replaced only one of the two files would otherwise fail every handshake. */
    private boolean keyFitsCertificate() throws Exception {
        KeyStore store = KeyStoreHelper.loadKeyCert(List.of(Buffer.buffer(key)), List.of(Buffer.buffer(cert)));
        String alias = store.aliases().nextElement();
        PrivateKey privateKey = (PrivateKey) store.getKey(alias, KeyStoreHelper.DUMMY_PASSWORD.toCharArray());
        Certificate certificate = store.getCertificate(alias);
        Signature signature = Signature.getInstance(
                switch (privateKey.getAlgorithm()) {
                    case "RSA" -> "SHA256withRSA";
                    case "EC" -> "SHA256withECDSA";
                    default -> privateKey.getAlgorithm();
                });
        signature.initSign(privateKey);
        byte[] signed = signature.sign();
        signature.initVerify(certificate.getPublicKey());
        return signature.verify(signed);
    }
}
