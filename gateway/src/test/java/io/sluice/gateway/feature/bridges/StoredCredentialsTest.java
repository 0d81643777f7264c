package io.sluice.gateway.feature.bridges;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.ConfigFile;
import io.sluice.gateway.config.syntax.InvalidConfig;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Hmac;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestGateway;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.platform.support.StartupFailure;
import io.sluice.gateway.platform.support.Vault;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.presets.Presets;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Credentials, secrets and globals that come by the API. */
class StoredCredentialsTest {
    private static final String FILE = """
        outbound: {allow: [127.0.0.0/8]}
        bridges:
          - {name: filed, source: {auth: {type: bearer, token: "{{FILED_TOKEN}}"}}}
        """;

    private static Sink app;
    private static TestGateway node;

    @BeforeAll
    static void start() {
        app = new Sink();
        node = new TestGateway(FILE);
    }

    @AfterAll
    static void stop() {
        app.close();
        node.close();
    }

    @Test
    void credentialsAreNeverShownOrStoredPlainAndSurviveBeingPutBackInAnotherOrder() {
        ObjectNode shown = (ObjectNode)
                create("/bridges", """
        {"name": "kept", "source": {"auth": [{"type": "hmac", "secret": "hush-hmac"}, {"type": "basic", "username": "ann", "password": "hush-basic"},
                                             {"type": "headers", "headers": {"X-Key": "hush-header"}}]},
         "destinations": [{"name": "a", "url": "%s?env=prod&token=hush-query", "headers": {"X-Who": "hush-a"}},
                          {"name": "b", "url": "%s", "headers": {"X-Who": "hush-b"}}]}""".formatted(app.url("/a"), app.url("/b"))).json();
        assertThat(shown.at("/destinations/0/url").asText()).endsWith("/a?env=prod&token=[redacted]");
        for (ArrayNode list : List.of(shown.withArray("/destinations"), shown.withArray("/source/auth"))) {
            list.add(list.remove(0));
        }

        Reply put = node.api("PUT", "/bridges/kept", shown.toString().replace("env=prod", "env=test"));
        Rig.accepted(node.post(
                "/in/kept",
                "{}",
                "X-Signature",
                Hmac.sha256Hex("hush-hmac", "{}"),
                "X-Key",
                "hush-header",
                "Authorization",
                basic("ann:hush-basic")));

        assertThat(app.await("/a", 1).get(0).uri()).isEqualTo("/a?env=test&token=hush-query");
        assertThat(app.await("/a", 1).get(0).header("X-Who")).isEqualTo("hush-a");
        assertThat(app.await("/b", 1).get(0).header("X-Who")).isEqualTo("hush-b");
        assertThat(put.text()
                        + node.get("/bridges")
                        + node.api("GET", "/bridges/kept/export", "").text())
                .doesNotContain("hush");
        assertThat(node.database().sql("SELECT c::text FROM catalog c").toString())
                .doesNotContain("hush");
        String sealed = node.database()
                .sql("SELECT sealed FROM catalog WHERE name = 'kept'")
                .get(0);
        Vault vault = new Vault(Client.SECRETS_KEY);
        assertThat(vault.open(sealed, List.of("default", "bridge", "kept")).orElseThrow())
                .contains("hush-hmac")
                .doesNotContain("hush-basic", "hush-header");
        assertThat(vault.open(sealed, List.of("acme", "bridge", "kept"))).isEmpty();
    }

    @Test
    void aKeptCredentialDoesNotFollowItsDestinationToAnotherHost() {
        String shown = create("/bridges", """
        {"name": "moving", "source": {"auth": "none"},
         "destinations": {"name": "a", "url": "http://u:hush@127.0.0.1:1/", "headers": {"X-Key": "hush"}, "signing_secret": "whsec_aHVzaA=="}}""").text();

        Reply moved = node.api("PUT", "/bridges/moving", shown.replace("127.0.0.1:1/", "127.0.0.2:1/"));

        assertThat(Rig.column(moved.json().path("errors"), "key"))
                .containsExactly("destinations.url", "destinations.headers.X-Key");
        assertThat(node.api("PUT", "/bridges/moving", shown.replace("\"name\":\"a\"", "\"name\":\"renamed\""))
                        .status())
                .isEqualTo(200);
    }

    @ParameterizedTest
    @ValueSource(strings = {"hmac", "bearer", "basic", "headers", "path_token"})
    void aGeneratedCredentialIsShownOnceAndRotatesWithGrace(String type) {
        String extra = type.equals("basic")
                ? ", \"username\": \"ann\""
                : type.equals("headers") ? ", \"headers\": {\"X-Key\": null}" : "";
        Reply made = create(
                "/bridges",
                "{\"name\": \"%s\", \"source\": {\"auth\": [{\"type\": \"%1$s\"%s}]}}".formatted(type, extra));
        String first = made.field("secret");
        assertThat(made.field("url").endsWith(first)).isEqualTo(type.equals("path_token"));
        assertThat(node.get("/bridges/" + type).toString()).doesNotContain(first);

        Reply rotated = rotate(type, "{\"grace\": \"1h\"}");
        assertThat(node.api("PUT", "/bridges/" + type, rotated.text()).status()).isEqualTo(200);
        String second = rotated.field("secret");
        String third = rotate(type, "{}").field("secret");
        assertThat(List.of(send(type, first), send(type, second), send(type, third), send(type, "wrong")))
                .containsExactly(200, 200, 200, 401);

        rotate(type, "{\"grace\": 0, \"secret\": \"issued-by-the-sender\"}");
        assertThat(List.of(send(type, first), send(type, third), send(type, "issued-by-the-sender")))
                .containsExactly(401, 401, 200);
    }

    @Test
    void theOldSecretEndsByItself() {
        String old = create("/bridges", "{\"name\": \"brief\", \"source\": {\"auth\": {\"type\": \"bearer\"}}}")
                .field("secret");

        String fresh = rotate("brief", "{\"grace\": \"500ms\"}").field("secret");

        Eventually.check(() -> assertThat(node.post("/in/brief", "{}", "Authorization", "Bearer " + old)
                        .status())
                .isEqualTo(401));
        assertThat(node.post("/in/brief", "{}", "Authorization", "Bearer " + fresh)
                        .status())
                .isEqualTo(200);
    }

    @Test
    void aRotatedSigningSecretSignsTwiceDuringItsGrace() {
        create(
                "/bridges",
                "{\"name\": \"signed\", \"source\": {\"auth\": \"none\"}, \"destinations\": [{\"name\": \"a\", \"url\": \"%s\", \"signing_secret\": \"whsec_aHVzaA==\"}]}"
                        .formatted(app.url("/signed")));

        assertThat(node.api("POST", "/bridges/signed/rotate-secret", "").status())
                .isEqualTo(409);
        assertThat(rotate("signed", "{\"credential\": \"destinations[0].signing_secret\"}")
                        .field("secret"))
                .startsWith("whsec_");

        assertThat(app.awaitEvent(Rig.accepted(node.post("/in/signed", "{}")))
                        .header("webhook-signature")
                        .split(" "))
                .hasSize(2);
    }

    @Test
    void aViewersDryRunSignsNothingForIt() {
        create(
                "/bridges",
                "{\"name\": \"forged\", \"source\": {\"auth\": \"none\"}, \"destinations\": {\"name\": \"a\", \"url\": \"%s\", \"signing_secret\": \"whsec_aHVzaA==\"}}"
                        .formatted(app.url("/forged")));
        Client viewer = node.as(create("/keys", "{\"role\": \"viewer\"}").field("key"));
        Function<Client, String> signature = client -> client.api("POST", "/bridges/forged/test", "{\"body\": {}}")
                .json()
                .at("/destinations/0/request/headers/webhook-signature")
                .asText();

        assertThat(signature.apply(viewer)).isEqualTo("[redacted]");
        assertThat(signature.apply(node)).startsWith("v1,");
    }

    @Test
    void everyProviderWithASharedSecretTakesAGeneratedOne() {
        for (Preset preset : Presets.all()) {
            if (preset.secret() == Preset.Secret.SHARED
                    && !preset.settingsSchema().has("required")) {
                Reply checked = node.api(
                        "POST",
                        "/bridges/validate",
                        "{\"name\": \"any\", \"source\": {\"provider\": \"%s\"}}".formatted(preset.name()));
                assertThat(checked.json().path("errors")).as(preset.name()).isEmpty();
            }
        }
    }

    @Test
    void secretsAndGlobalsAreFilledInFollowedAndNeverReadBack() {
        create("/secrets", "{\"name\": \"TOKEN\", \"value\": \"hush-{{one}}\"}");
        create("/globals", "{\"name\": \"base\", \"value\": \"%s\"}".formatted(app.url("")));
        create("/bridges", """
        {"name": "using", "source": {"auth": "none"}, "destinations": [{"name": "a", "url": "{{global.base}}/using",
         "headers": {"X-Who": "{{TOKEN}}"}, "template": "{{secret.TOKEN}} {{note}}"}]}""");
        app.answer("/using", (received, request) -> request.response().end(received.text()));

        String event = Rig.accepted(node.post("/in/using", "{\"note\": \"{{secret.TOKEN}}\"}"));

        assertThat(app.awaitEvent(event).json().path("message").asText()).isEqualTo("hush-{{one}} {{secret.TOKEN}}");
        assertThat(node.awaitDelivery(event, "delivered").toString()
                        + node.get("/secrets")
                        + node.get("/bridges/using")
                        + node.api("POST", "/bridges/using/test", "{\"body\": {}}")
                                .text())
                .contains("[redacted] ")
                .doesNotContain("hush");
        assertThat(node.api("PUT", "/secrets/TOKEN", "{\"value\": \"line\\nbreak\"}")
                        .field("detail"))
                .contains("\"using\" would stop working");
        node.api("PUT", "/secrets/TOKEN", "{\"value\": \"hush-two\"}");
        node.api("PUT", "/secrets/TOKEN", node.get("/secrets/TOKEN").toString());
        assertThat(app.awaitEvent(Rig.accepted(node.post("/in/using", "{}"))).header("X-Who"))
                .isEqualTo("hush-two");
        assertThat(node.api("DELETE", "/secrets/TOKEN", "").status()).isEqualTo(409);
        assertThat(node.api("DELETE", "/globals/base", "").status()).isEqualTo(409);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "\"description\": \"{{secret.X}}\", \"source\": {\"auth\": \"none\"}",
                "\"filters\": {\"body.a\": \"{{secret.X}}\"}, \"source\": {\"auth\": \"none\"}",
                "\"source\": {\"auth\": \"none\", \"response\": {\"headers\": {\"X-A\": \"{{secret.X}}\"}}}",
                "\"source\": {\"auth\": \"none\"}, \"destinations\": {\"name\": \"a\", \"type\": \"slack\", \"url\": \"http://127.0.0.1:1/a\", \"template\": \"{{secret.X}}\"}"
            })
    void aSecretCannotStandWhereItWouldBeShown(String keys) {
        assertThat(node.api("POST", "/bridges", "{\"name\": \"leaky\", " + keys + "}")
                        .field("detail"))
                .contains("would be shown here");
    }

    @Test
    void aBridgeOfTheFileWaitsForItsSecret() {
        assertThat(node.post("/in/filed", "{}").status()).isEqualTo(503);
        assertThat(node.get("/bridges/filed").path("error").asText()).contains("no secret named \"FILED_TOKEN\"");

        create("/secrets", "{\"name\": \"FILED_TOKEN\", \"value\": \"now-there\"}");

        assertThat(node.post("/in/filed", "{}").status()).isEqualTo(401);
        assertThat(node.post("/in/filed", "{}", "Authorization", "Bearer now-there")
                        .status())
                .isEqualTo(200);
        node.save(FILE.replace("FILED_TOKEN", "MISSPELT"));
        assertThat(node.api("POST", "/config/reload", "").status()).isEqualTo(422);
        node.reload(FILE);
    }

    @Test
    void anExportIsAValidFileThatNamesItsSecrets(@TempDir Path directory) throws IOException, InvalidConfig {
        create("/transformations", "{\"name\": \"slim\", \"jsonata\": \"{\\n  'id': id\\n}\"}");
        create("/bridges", """
        {"name": "shop", "description": "null", "source": {"provider": "github"}, "filters": {"body.n": {"$in": [1.50, "1", true]}},
         "destinations": [{"name": "app", "url": "http://u:hush@127.0.0.1:1/", "transform": {"use": "slim"}}]}""");

        String yaml = node.api("GET", "/bridges/shop/export", "").text();
        ConfigFile file = new ConfigFile(Files.writeString(directory.resolve("shop.yaml"), yaml), Map.of());

        assertThat(file.load().bridges().all())
                .singleElement()
                .extracting(Bridge::description)
                .isEqualTo("null");
        assertThat(file.warnings()).hasSize(2);
        assertThat(yaml)
                .contains(
                        "{{secret.SHOP_SECRET}}", "http://u:{{secret.SHOP_APP_URL}}@127.0.0.1:1/", "- 1.50", "- \"1\"");
    }

    @Test
    void aNodeStartsWithItsBridgesOnlyUnderTheRightKey() {
        String token = create("/bridges", "{\"name\": \"lasting\", \"source\": {\"auth\": {\"type\": \"bearer\"}}}")
                .field("secret");
        create("/bridges", "{\"name\": \"shadowed\", \"source\": {\"auth\": {\"type\": \"bearer\"}}}");

        assertThatThrownBy(() -> new TestGateway(node.database(), "secrets_key: another-key-altogether"))
                .isInstanceOf(StartupFailure.class)
                .hasMessageContaining("secrets_key is wrong");
        try (TestGateway next = new TestGateway(node.database(), "bridges: [{name: shadowed, source: {auth: none}}]")) {
            assertThat(next.post("/in/lasting", "{}", "Authorization", "Bearer " + token)
                            .status())
                    .isEqualTo(200);
            assertThat(next.post("/in/shadowed", "{}").status()).isEqualTo(200);
            next.reload("bridges: []");
            assertThat(next.post("/in/shadowed", "{}").status()).isEqualTo(401);
        }
    }

    @Test
    void aHandshakeKeyIsStoredEncryptedAndGoesWithItsBridge() {
        create("/bridges", "{\"name\": \"asana\", \"source\": {\"provider\": \"asana\"}}");

        node.post("/in/asana", "", "X-Hook-Secret", "hush-handshake");

        assertThat(node.post("/in/asana", "{}", "X-Hook-Signature", Hmac.sha256Hex("hush-handshake", "{}"))
                        .status())
                .isEqualTo(200);
        assertThat(node.database().sql("SELECT key FROM handshake_keys"))
                .singleElement()
                .asString()
                .doesNotContain("hush");
        node.api("DELETE", "/bridges/asana", "");
        assertThat(node.database().sql("SELECT key FROM handshake_keys")).isEmpty();
    }

    private static int send(String type, String secret) {
        String path = "/in/" + type;
        Reply reply = switch (type) {
            case "hmac" -> node.post(path, "{}", "X-Signature", Hmac.sha256Hex(secret, "{}"));
            case "bearer" -> node.post(path, "{}", "Authorization", "Bearer " + secret);
            case "basic" -> node.post(path, "{}", "Authorization", basic("ann:" + secret));
            case "headers" -> node.post(path, "{}", "X-Key", secret);
            default -> node.post(path + "/" + secret, "{}");
        };
        return reply.status();
    }

    private static String basic(String pair) {
        return "Basic " + Base64.getEncoder().encodeToString(pair.getBytes(UTF_8));
    }

    private static Reply rotate(String bridge, String body) {
        Reply reply = node.api("POST", "/bridges/" + bridge + "/rotate-secret", body);
        assertThat(reply.status()).as(reply.text()).isEqualTo(200);
        return reply;
    }

    private static Reply create(String path, String body) {
        Reply reply = node.api("POST", path, body);
        assertThat(reply.status()).as(reply.text()).isEqualTo(201);
        return reply;
    }

    @Test
    void theEditorsMarkForAnUnsavedSecretIsNotTakenForOne() {
        Reply refused = node.api("POST", "/bridges", """
{"name": "marked", "source": {"auth": {"type": "bearer", "token": "•••new-3f9a1c•••"}}}""");

        assertThat(refused.status()).isEqualTo(422);
        assertThat(refused.text()).contains("enter the secret itself");
    }
}
