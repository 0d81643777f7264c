package io.sluice.gateway.ingest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Scratch;
import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyStore;
import java.security.cert.Certificate;
import java.util.Base64;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;

/** A certificate for 127.0.0.1, made by the JDK's keytool. */
record SelfSigned(Certificate certificate, String certPem, String keyPem) {
    static final SelfSigned FIRST = make("first");
    static final SelfSigned SECOND = make("second");

    private static SelfSigned make(String name) {
        Path directory = Scratch.directory();
        Path file = directory.resolve("store.p12");
        try {
            Process keytool = new ProcessBuilder(
                            Path.of(System.getProperty("java.home"), "bin", "keytool")
                                    .toString(),
                            "-genkeypair",
                            "-alias",
                            name,
                            "-keyalg",
                            "EC",
                            "-dname",
                            "CN=" + name,
                            "-ext",
                            "san=ip:127.0.0.1",
                            "-keystore",
                            file.toString(),
                            "-storepass",
                            "changeit")
                    .redirectErrorStream(true)
                    .start();
            String output = new String(keytool.getInputStream().readAllBytes(), UTF_8);
            assertThat(keytool.waitFor()).as(output).isZero();
            char[] password = "changeit".toCharArray();
            KeyStore store = KeyStore.getInstance(file.toFile(), password);
            Certificate certificate = store.getCertificate(name);
            return new SelfSigned(
                    certificate,
                    pem("CERTIFICATE", certificate.getEncoded()),
                    pem("PRIVATE KEY", store.getKey(name, password).getEncoded()));
        } catch (IOException | GeneralSecurityException | InterruptedException e) {
            throw new IllegalStateException(e);
        } finally {
            Scratch.delete(directory);
        }
    }

    private static String pem(String label, byte[] der) {
        return "-----BEGIN %1$s-----\n%2$s\n-----END %1$s-----\n"
                .formatted(label, Base64.getMimeEncoder().encodeToString(der));
    }

    void saveIn(Path directory) {
        Scratch.write(directory.resolve("cert.pem"), certPem);
        Scratch.write(directory.resolve("key.pem"), keyPem);
    }

    /** A connection that trusts this certificate and no other. */
    Wire connect(Client gateway) throws IOException, GeneralSecurityException {
        KeyStore trusted = KeyStore.getInstance("PKCS12");
        trusted.load(null, null);
        trusted.setCertificateEntry("only", certificate);
        TrustManagerFactory trust = TrustManagerFactory.getInstance(TrustManagerFactory.getDefaultAlgorithm());
        trust.init(trusted);
        SSLContext context = SSLContext.getInstance("TLS");
        context.init(null, trust.getTrustManagers(), null);
        return new Wire(
                context.getSocketFactory().createSocket(InetAddress.getLoopbackAddress(), gateway.publicPort()));
    }
}
