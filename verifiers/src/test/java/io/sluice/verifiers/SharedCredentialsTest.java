package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.Clock;
import java.util.List;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SharedCredentialsTest {
    private static final Tokens TOKENS = Tokens.of(List.of("old", "a+b"));

    @ParameterizedTest
    @CsvSource({
        "Bearer old, true",
        "bearer  a+b, true",
        "Bearer OLD, false",
        "Bearer ol, false",
        "Bearer, false",
        "old, false",
        "Basic old, false"
    })
    void aBearerTokenMustMatchExactly(String header, boolean passes) {
        assertThat(passes(SharedCredentials.bearer(TOKENS), request().header("authorization", header)))
                .isEqualTo(passes);
    }

    /** The first two are the examples of RFC 7617. */
    @ParameterizedTest
    @CsvSource({
        "Aladdin, open sesame, QWxhZGRpbjpvcGVuIHNlc2FtZQ==, true",
        "test, 123£, dGVzdDoxMjPCow==, true",
        "aladdin, open sesame, QWxhZGRpbjpvcGVuIHNlc2FtZQ==, false",
        "Aladdin, open, QWxhZGRpbjpvcGVuIHNlc2FtZQ==, false",
        "a, b, %%%, false"
    })
    void basicNeedsTheNameAndThePassword(String user, String password, String sent, boolean passes) {
        assertThat(passes(
                        SharedCredentials.basic(user, List.of(password)),
                        request().header("Authorization", "Basic " + sent)))
                .isEqualTo(passes);
    }

    @Test
    void aHeaderIsComparedAsTheBytesOnTheWire() {
        Verifier verifier = SharedCredentials.header("X-Key", Tokens.of(List.of("clé")));

        assertThat(passes(verifier, request().header("x-key", new String("clé".getBytes(UTF_8), ISO_8859_1))))
                .isTrue();
        assertThat(passes(verifier, request().header("x-key", "cle"))).isFalse();
        assertThat(passes(verifier, request())).isFalse();
    }

    @ParameterizedTest
    @CsvSource({
        "/old, true, /",
        "/a+b/more/, true, /more/",
        "/a%2Bb, true, /",
        "/, false, /",
        "/wrong/x, false, /x",
        "/%zz, false, /",
        "//old/x, false, /x"
    })
    void aPathTokenIsCheckedAndThenRemovedRightOrWrong(String path, boolean passes, String kept) {
        Verifier verifier = SharedCredentials.pathToken(TOKENS);

        assertThat(passes(verifier, request().path(path))).isEqualTo(passes);
        assertThat(verifier.credentials().removeFromPath(path)).isEqualTo(kept);
    }

    @ParameterizedTest
    @CsvSource({
        "token=old, true, ''",
        "x=1&token=a%2Bb&y=%20, true, x=1&y=%20",
        "token=a+b, true, ''",
        "%74oken=old, true, ''",
        "token=%&token=old&x, false, x",
        "token, false, ''",
        "tokens=1, false, tokens=1"
    })
    void aQueryTokenIsCheckedAndThenRemovedRightOrWrong(String query, boolean passes, String kept) {
        Verifier verifier = SharedCredentials.queryToken("token", TOKENS);

        assertThat(passes(verifier, request().query(query))).isEqualTo(passes);
        assertThat(verifier.credentials().removeFromQuery(query)).isEqualTo(kept);
    }

    @Test
    void combinedChecksMustAllPassAndAWrongAddressOutranksTheRest() {
        Verifier all = Verifier.allOf(List.of(
                SharedCredentials.header("X-Key", TOKENS),
                SharedCredentials.pathToken(TOKENS),
                AddressRanges.parse(List.of("192.0.2.1")).allowList()));

        assertThat(passes(all, request().clientAddress("192.0.2.1").path("/old").header("X-Key", "old")))
                .isTrue();
        assertThat(passes(all, request().clientAddress("192.0.2.1").path("/old")))
                .isFalse();
        assertThat(passes(all, request().clientAddress("192.0.2.1").header("X-Key", "old")))
                .isFalse();
        assertThat(all.verify(request().clientAddress("192.0.2.2").build(), Clock.systemUTC()))
                .isInstanceOf(Verdict.Forbidden.class);
        assertThat(all.credentials()).isEqualTo(new Credentials(Set.of("x-key"), Set.of(), true));
    }

    private static WebhookRequest.Builder request() {
        return WebhookRequest.builder();
    }

    private static boolean passes(Verifier verifier, WebhookRequest.Builder request) {
        return verifier.verify(request.build(), Clock.systemUTC()).genuine();
    }
}
