package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.security.GeneralSecurityException;
import java.time.Clock;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.Size;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class HmacTest {
    /** Test case 2 of RFC 4231 and RFC 2202. */
    private static final String KEY = "Jefe";

    private static final byte[] BODY = "what do ya want for nothing?".getBytes(UTF_8);
    private static final String DIGEST = "5bdcc146bf60754e6a042426089575c75a003f089d2739839dec58b964ec3843";

    @ParameterizedTest
    @CsvSource({
        "SHA1, effcdf6ae5eb2fa2d27416d5f184df9c259a7c79",
        "SHA256, " + DIGEST,
        "SHA512, 164b7a7bfcf819e2e395fbe73b56e0a387bd64222e831fd610270cd7ea2505549758bf75c05a994a6d034f65f8f0e6fdcaeab1a34d4a6b4b636e070a38bce737"
    })
    void thePublishedDigestsPassInEverySpelling(HmacAlgorithm algorithm, String hex) {
        byte[] digest = HexFormat.of().parseHex(hex);
        Verifier asHex = scheme(algorithm, Encoding.HEX, null).verifier(List.of(KEY));
        Verifier asBase64 = scheme(algorithm, Encoding.BASE64, null).verifier(List.of(KEY));

        assertThat(passes(asHex, BODY, hex)).isTrue();
        assertThat(passes(asHex, BODY, hex.toUpperCase(Locale.ROOT))).isTrue();
        assertThat(passes(asHex, BODY, algorithm.label() + "=" + hex)).isTrue();
        assertThat(passes(asBase64, BODY, Base64.getEncoder().encodeToString(digest)))
                .isTrue();
        assertThat(passes(
                        asBase64, BODY, Base64.getUrlEncoder().withoutPadding().encodeToString(digest)))
                .isTrue();
        assertThat(passes(asBase64, BODY, hex)).isFalse();
    }

    @Test
    void aKeyLongerThanABlockSignsAsInRfc4231() {
        byte[] key = new byte[131];
        Arrays.fill(key, (byte) 0xaa);
        List<byte[]> parts =
                List.of("Test Using Larger Than Block-Size Key".getBytes(UTF_8), " - Hash Key First".getBytes(UTF_8));

        assertThat(new HmacKey(HmacAlgorithm.SHA256, key).sign(parts))
                .asHexString()
                .isEqualToIgnoringCase("60e431591ee0b67f0d8a26aacbf5b77f8e0bc6213728c5140546040f0ee37f54");
    }

    @Test
    void aGivenPrefixIsRequired() {
        Verifier verifier = verifier("v1,", KEY);

        assertThat(passes(verifier, BODY, "v1," + DIGEST)).isTrue();
        assertThat(passes(verifier, BODY, "v1,00 v1," + DIGEST)).isTrue();
        assertThat(passes(verifier, BODY, DIGEST)).isFalse();
        assertThat(passes(verifier, BODY, "sha256=" + DIGEST)).isFalse();
    }

    @Test
    void oneRightSignatureAmongSeveralIsEnough() {
        assertThat(passes(verifier(null, KEY), BODY, "v9=unknown, sha256=00;sha256=" + DIGEST))
                .isTrue();
        assertThat(passes(verifier(null, KEY), BODY, "00", DIGEST)).isTrue();
    }

    @Test
    void everySecretOfARotationPasses() {
        assertThat(passes(verifier(null, "new", KEY), BODY, DIGEST)).isTrue();
        assertThat(passes(verifier(null, KEY, "old"), BODY, DIGEST)).isTrue();
        assertThat(passes(verifier(null, "new", "newer"), BODY, DIGEST)).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "sha256=", ", ;", "5bdcc146", DIGEST + "00", "sha1=" + DIGEST})
    void aMalformedSignatureIsRefused(String signature) {
        assertThat(passes(verifier(null, KEY), BODY, signature)).isFalse();
    }

    @Test
    void aMissingHeaderIsNamed() {
        assertThat(verifier(null, KEY).verify(WebhookRequest.builder().build(), Clock.systemUTC()))
                .isEqualTo(new Verdict.Unauthenticated("missing X-Signature header"));
    }

    @Test
    void aTemplateSignsTheMethodAndHeaders() throws GeneralSecurityException {
        Verifier verifier = new HmacScheme(
                        "X-Signature",
                        HmacAlgorithm.SHA256,
                        Encoding.HEX,
                        null,
                        SignedString.parse("{method}:{headers.x-id}:{body}"),
                        null)
                .verifier(List.of(KEY));
        WebhookRequest.Builder request = WebhookRequest.builder()
                .body("hi".getBytes(UTF_8))
                .header("X-Id", "7")
                .header("X-Signature", Sender.sign(KEY, "PUT:7:hi".getBytes(UTF_8)));

        assertThat(verifier.verify(request.method("PUT").build(), Clock.systemUTC())
                        .genuine())
                .isTrue();
        assertThat(verifier.verify(request.method("POST").build(), Clock.systemUTC())
                        .genuine())
                .isFalse();
    }

    @Property(seed = "1")
    void aSignatureHoldsForItsBodyAndForNoChangedBit(@ForAll @Size(min = 1, max = 200) byte[] body, @ForAll int place)
            throws GeneralSecurityException {
        String signature = Sender.sign("clé", body);
        assertThat(passes(verifier(null, "clé"), body, signature)).isTrue();

        byte[] changed = body.clone();
        changed[Math.floorMod(place, body.length)] ^= (byte) (1 << Math.floorMod(place, 8));
        assertThat(passes(verifier(null, "clé"), changed, signature)).isFalse();
    }

    @Property(seed = "1")
    void arbitraryTextNeverPasses(@ForAll String signature) {
        assertThat(passes(verifier(null, KEY), BODY, signature)).isFalse();
    }

    private static HmacScheme scheme(HmacAlgorithm algorithm, Encoding encoding, String prefix) {
        return new HmacScheme("X-Signature", algorithm, encoding, prefix, SignedString.BODY, null);
    }

    private static Verifier verifier(String prefix, String... secrets) {
        return scheme(HmacAlgorithm.SHA256, Encoding.HEX, prefix).verifier(List.of(secrets));
    }

    private static boolean passes(Verifier verifier, byte[] body, String... lines) {
        WebhookRequest.Builder request = WebhookRequest.builder().body(body);
        Stream.of(lines).forEach(line -> request.header("x-signature", line));
        return verifier.verify(request.build(), Clock.systemUTC()).genuine();
    }
}
