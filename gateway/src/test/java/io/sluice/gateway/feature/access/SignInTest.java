package io.sluice.gateway.feature.access;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.Scratch;
import io.sluice.gateway.harness.StreamReader;
import io.sluice.gateway.harness.TestGateway;
import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class SignInTest {
    @RegisterExtension
    static final Rig rig = new Rig();

    @Test
    void aCodeWorksOnceAndGivesItsMakersRightsUntilSignOut() {
        Client viewer = rig.gateway().asTenant("acme", "viewer");
        String code = code(viewer);
        assertThat(viewer.as(code).api("GET", "/me", "").status()).isEqualTo(401);

        Reply signedIn = signIn(rig.gateway(), code);
        Client session = viewer.as(signedIn.field("key"));

        assertThat(Duration.between(Instant.now(), Instant.parse(signedIn.field("expires_at"))))
                .isBetween(Duration.ofHours(11), Duration.ofHours(12));
        assertThat(signIn(rig.gateway(), code).status()).isEqualTo(401);
        assertThat(signIn(rig.gateway(), session.key()).status()).isEqualTo(401);
        assertThat(session.get("/me").path("role").asText()).isEqualTo("viewer");
        assertThat(session.api("POST", "/sign-in-links", "").status()).isEqualTo(403);
        assertThat(rig.gateway()
                        .database()
                        .sql("SELECT s::text FROM sessions s UNION ALL SELECT a::text FROM audit_log a")
                        .toString())
                .doesNotContain(code, session.key());
        assertThat(session.api("DELETE", "/sessions/current", "").status()).isEqualTo(204);
        assertThat(session.api("GET", "/me", "").status()).isEqualTo(401);
        assertThat(Rig.column(viewer.get("/audit-log").path("data"), "action"))
                .startsWith("DELETE /sessions/current", "POST /sessions", "POST /sign-in-links");
    }

    @Test
    void codesAndSessionsEndWithTheirMakersKey() {
        Client maker = rig.gateway().asTenant("leaver", "admin");
        Client session = session(maker);
        String unused = code(maker);

        maker.api("DELETE", "/keys/" + maker.get("/me").path("actor").asText(), "");

        assertThat(List.of(session.api("GET", "/me", ""), signIn(maker, unused)))
                .map(Reply::status)
                .containsOnly(401);
    }

    @Test
    void anExpiringKeyTakesItsSessionsCodesAndStreamsWithIt() throws Exception {
        Instant expiry = Instant.now().plus(Duration.ofHours(1)).truncatedTo(ChronoUnit.SECONDS);
        Client key = rig.gateway()
                .as(rig.gateway()
                        .api("POST", "/keys", "{\"role\": \"admin\", \"expires_at\": \"" + expiry + "\"}")
                        .field("key"));
        Reply signedIn = signIn(key, code(key));
        Client session = key.as(signedIn.field("key"));
        String unused = code(key);
        assertThat(Instant.parse(signedIn.field("expires_at"))).isEqualTo(expiry);

        try (StreamReader direct = new StreamReader(key, "");
                StreamReader inSession = new StreamReader(session, "")) {
            rig.gateway().database().sql("UPDATE api_keys SET expires_at = now() WHERE expires_at IS NOT NULL");

            Eventually.check(() -> assertThat(List.of(direct, inSession)).allMatch(StreamReader::closed));
        }
        assertThat(List.of(key.api("GET", "/me", ""), session.api("GET", "/me", ""), signIn(key, unused)))
                .map(Reply::status)
                .containsOnly(401);
        assertThat(key.api("GET", "/me", "").field("detail")).contains("expired");
    }

    @Test
    void codesAndSessionsExpire() {
        Client session = session(rig.gateway());
        String unused = code(rig.gateway());

        rig.gateway()
                .database()
                .sql(
                        "UPDATE sessions SET expires_at = expires_at - CASE WHEN is_code THEN interval '10 minutes' ELSE interval '12 hours' END");

        assertThat(List.of(session.api("GET", "/me", ""), signIn(session, unused)))
                .map(Reply::status)
                .containsOnly(401);
    }

    @Test
    void theAdminKeysSessionEndsWhenThatKeyIsChanged() {
        try (TestGateway gateway = new TestGateway(rig.gateway().database(), "bridges: []")) {
            Client session = gateway.as(signIn(gateway, gateway.signInPath().replace("/#sign-in=", ""))
                    .field("key"));
            assertThat(session.get("/me").path("role").asText()).isEqualTo("operator");

            Scratch.write(gateway.file(), gateway.complete("bridges: []").replace(Client.API_KEY, "another-admin-key"));

            Eventually.check(
                    () -> assertThat(session.api("GET", "/me", "").status()).isEqualTo(401));
        }
    }

    @Test
    void aKeyAndItsSessionsEndWhenItExpires() {
        TestGateway node = rig.gateway();
        Reply made = node.api("POST", "/keys", "{\"role\": \"viewer\", \"expires_at\": \"9000-01-01\"}");
        Client viewer = node.as(made.field("key"));
        Client session = node.as(node.api(
                        "POST",
                        "/sessions",
                        "{\"code\": \""
                                + viewer.api("POST", "/sign-in-links", "").field("code") + "\"}")
                .field("key"));
        assertThat(session.get("/keys/" + made.field("id")).path("expires_at").asText())
                .startsWith("9000-01-01");

        node.database().sql("UPDATE api_keys SET expires_at = now() WHERE expires_at > '8999-01-01'");

        Stream.of(viewer, session)
                .forEach(caller ->
                        assertThat(caller.api("GET", "/me", "").status()).isEqualTo(401));
    }

    @Test
    void aCallWithoutAKeyMayCarryLittle() {
        assertThat(signIn(rig.gateway(), "x".repeat(2000)).status()).isEqualTo(413);
    }

    private static String code(Client maker) {
        return maker.api("POST", "/sign-in-links", "").field("code");
    }

    private static Client session(Client maker) {
        Client session = maker.as(signIn(maker, code(maker)).field("key"));
        session.get("/me");
        return session;
    }

    private static Reply signIn(Client gateway, String code) {
        return Client.exchange(
                "POST",
                "http://127.0.0.1:" + gateway.adminPort() + "/api/v1/sessions",
                ("{\"code\": \"" + code + "\"}").getBytes(UTF_8));
    }
}
