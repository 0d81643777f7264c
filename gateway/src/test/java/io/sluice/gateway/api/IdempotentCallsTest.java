package io.sluice.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.harness.AtOnce;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.Texts;
import io.sluice.gateway.platform.support.Vault;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;

class IdempotentCallsTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private final Client gateway = RIG.gateway();

    @Test
    void requestsAtOnceStartOneJob() {
        RIG.bridgeTo("bulk", "{name: app, url: '%s'}".formatted(RIG.app().url("/bulk")));

        List<Reply> replies = AtOnce.call(6, n -> post("/replays", "{\"bridge\": \"bulk\"}", "job"));

        assertThat(replies).extracting(Reply::status).containsOnly(201);
        assertThat(replies)
                .extracting(reply -> reply.field("id"))
                .containsOnly(replies.get(0).field("id"));
        assertThat(replies)
                .filteredOn(reply ->
                        reply.headers().firstValue("Idempotent-Replayed").isEmpty())
                .hasSize(1);
        assertThat(gateway.get("/replays").path("data")).hasSize(1);
        assertThat(Rig.column(gateway.get("/audit-log").path("data"), "action")).containsOnlyOnce("POST /replays");
        assertThat(post("/replays", "{}", "job").status()).isEqualTo(422);
    }

    @Test
    void anEventIsReplayedOnceForEachKey() {
        RIG.bridgeTo("single", "{name: app, url: '%s'}".formatted(RIG.app().url("/single")));
        String replay = "/events/" + gateway.post("/in/single", "{}").field("id") + "/replay";

        assertThat(post(replay, "{\"destinations\": [\"none\"]}", "one").status())
                .as("a refusal does not use the key up")
                .isEqualTo(422);
        Reply first = post(replay, "{}", "one");
        assertThat(post(replay, "{}", "one").json()).isEqualTo(first.json());
        assertThat(post(replay, "{}", "two").field("id")).isNotEqualTo(first.field("id"));
        assertThat(gateway.get("/events?bridge=single").path("data")).hasSize(3);
        assertThat(post(replay, "{}", "k".repeat(256)).status()).isEqualTo(400);
    }

    @Test
    void aReplayThatAnInactiveBridgeRefusedCanBeSentAgain() {
        RIG.define("dormant", "source: {auth: none}");
        String replay = "/events/" + gateway.post("/in/dormant", "{}").field("id") + "/replay";
        RIG.define("dormant", "active: false, source: {auth: none}");
        assertThat(post(replay, "{}", "again").status()).isEqualTo(503);

        RIG.define("dormant", "source: {auth: none}");
        assertThat(post(replay, "{}", "again").status()).isEqualTo(201);
    }

    @Test
    void aKeyIsMadeAndASecretRotatedOnce() {
        Reply key = post("/keys", "{\"role\": \"viewer\"}", "1");
        assertThat(post("/keys", "{\"role\": \"viewer\"}", "1").json()).isEqualTo(key.json());
        assertThat(gateway.get("/keys").path("data")).hasSize(1);

        String rotate = "/bridges/rotated/rotate-secret";
        assertThat(post(rotate, "{}", "2").status())
                .as("a refusal does not use the key up")
                .isEqualTo(404);
        gateway.api(
                "POST",
                "/bridges",
                Texts.yamlAsJson("{name: rotated, source: {auth: {type: bearer, token: the-first-token}}}"));
        Reply rotated = post(rotate, "{\"grace\": \"0s\"}", "2");
        assertThat(post(rotate, "{\"grace\": \"0s\"}", "2").json()).isEqualTo(rotated.json());
        assertThat(gateway.post("/in/rotated", "{}", "Authorization", "Bearer " + rotated.field("secret"))
                        .status())
                .isEqualTo(200);

        List<String> stored = RIG.gateway()
                .database()
                .sql("SELECT key_hash || ' ' || reply FROM idempotent_calls WHERE reply IS NOT NULL");
        assertThat(stored).hasSizeGreaterThan(1).allSatisfy(row -> {
            String[] parts = row.split(" ");
            assertThat(new Vault(List.of("1", "2", Client.SECRETS_KEY)).open(parts[1], List.of(parts[0])))
                    .as("with the database, a guessed Idempotency-Key and secrets_key")
                    .isEmpty();
            assertThat(row).doesNotContain(key.field("key"), rotated.field("secret"));
        });
    }

    @Test
    void afterAnUnexplainedFailureARepeatSaysWhatToDo() {
        String body = "{\"role\": \"admin\"}";
        RIG.gateway().database().sql("""
            CREATE FUNCTION cancel_query() RETURNS trigger LANGUAGE plpgsql AS 'BEGIN RAISE query_canceled; END';
            CREATE TRIGGER cancel_query BEFORE INSERT ON api_keys EXECUTE FUNCTION cancel_query()
            """);
        assertThat(post("/keys", body, "failing").status()).isEqualTo(503);
        RIG.gateway().database().sql("DROP FUNCTION cancel_query CASCADE");

        Reply repeat = post("/keys", body, "failing");

        assertThat(repeat.status()).isEqualTo(409);
        assertThat(repeat.field("detail"))
                .contains("ended in an error", "may have taken effect", "a new Idempotency-Key");
        assertThat(gateway.api(
                                "DELETE",
                                "/keys/" + post("/keys", body, "another").field("id"),
                                "")
                        .status())
                .isEqualTo(204);
    }

    private Reply post(String path, String body, String key) {
        return gateway.api("POST", path, body, "Idempotency-Key", key);
    }
}
