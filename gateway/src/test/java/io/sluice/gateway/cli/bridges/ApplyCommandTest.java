package io.sluice.gateway.cli.bridges;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.cli.Run;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.Scratch;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestGateway;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Each test has a tenant of its own. */
class ApplyCommandTest {
    private static final AtomicInteger TENANTS = new AtomicInteger();
    private static final String STORED =
            "SELECT version || (SELECT count(*) FROM audit_log)::text FROM catalog_version";

    private static TestGateway gateway;
    private static Sink app;

    @TempDir
    Path directory;

    private final String tenant = "team-" + TENANTS.incrementAndGet();
    private final Map<String, String> environment = new HashMap<>();
    private Client client;

    @BeforeAll
    static void start() {
        app = new Sink();
        gateway = new TestGateway("""
                outbound: {allow: [127.0.0.1]}
                transformations: {shared: {jsonata: body}}
                bridges: [{name: fixed, source: {auth: none}}]
                """);
    }

    @AfterAll
    static void stop() {
        app.close();
        gateway.close();
    }

    @BeforeEach
    void makeTenant() {
        client = gateway.asTenant(tenant, "admin");
        environment.putAll(
                Map.of("SLUICE_URL", "http://127.0.0.1:" + gateway.adminPort(), "SLUICE_API_KEY", client.key()));
    }

    @Test
    void itCreatesBridgesThatWorkAndASecondRunChangesNothing() {
        environment.put("APP_TOKEN", "first-${token}");
        String yaml = """
                transformations:
                  total: {javascript: "addHandler('transform', (request) => ({...request, body: `${1 + 1}`}))"}
                bridges:
                  - name: shop
                    source: {auth: {type: bearer, token: 123e45}}
                    filters: {body.amount: {$gt: 1.50}}
                    destinations:
                      - {name: app, url: '%s', headers: {Authorization: "Bearer ${APP_TOKEN}"}, transform: {use: total}}
                  - {name: code, source: {provider: github}}
                """.formatted(app.url("/created"));
        List<String> before = gateway.database().sql(STORED);

        Run dry = apply(yaml, "--dry-run");
        assertThat(dry.out())
                .contains(
                        "+ bridge shop",
                        "+ destinations[app].headers.Authorization: [redacted]",
                        "source.secret would be generated",
                        "3 to create");
        assertThat(gateway.database().sql(STORED)).isEqualTo(before);

        Run first = apply(yaml, "--show-secrets", "--json");
        String secret = first.json().at("/changes/2/generated/source.secret").asText();
        assertThat(dry.out() + first.out()).doesNotContain("first-", "123e45");
        Sink.Received delivered =
                app.awaitEvent(Rig.accepted(send("shop", "{\"amount\": 2}", "Authorization", "Bearer 123e45")));
        assertThat(delivered.header("Authorization")).isEqualTo("Bearer first-${token}");
        assertThat(delivered.text()).contains("2").doesNotContain("amount");
        assertThat(client.get("/audit-log").at("/data/0/subject").asText())
                .isEqualTo("created the transformation total, shop, code");

        List<String> applied = gateway.database().sql(STORED);
        assertThat(apply(yaml, "--prune").out()).isEqualTo("Tenant " + tenant + ": nothing to change, 2 unchanged.\n");
        assertThat(gateway.database().sql(STORED)).isEqualTo(applied);

        environment.put("APP_TOKEN", "second-token");
        assertThat(apply(yaml.replace("123e45", "another").replace("name: code,", "name: code, title: Code,"))
                        .out())
                .isEqualTo("""
                        ~ bridge shop
                            ~ source.auth.token: [redacted] (the credential is different)
                            ~ destinations[app].headers.Authorization: [redacted] (the credential is different)

                        ~ bridge code
                            + title: Code

                        Tenant %s: 0 created, 2 updated, 0 deleted, 0 unchanged.
                        """.formatted(tenant));
        assertThat(Run.of("send", gateway.url("/t/" + tenant + "/in/code"), "--provider", "github", "--secret", secret)
                        .status())
                .isZero();
    }

    @Test
    void aGeneratedCredentialAndAVariableThatLooksLikeOneStayOutOfTheOutput() {
        environment.put("HOOK_TOKEN", "lowercase");

        Run run = apply(
                "bridges: {name: shop, source: {auth: {type: path_token}}, destinations: {name: app, url: 'https://app.example/${HOOK_TOKEN}'}}");

        assertThat(run.out())
                .contains("https://app.example/[redacted]", "is not shown")
                .doesNotContain("lowercase")
                .doesNotContainPattern("[0-9a-f]{64}");
    }

    @Test
    void everyFaultHasItsLineAndNothingIsApplied() {
        Run faulty = run("""
                bridges:
                  - {name: sound, source: {auth: none}}
                  - name: shop
                    source: {auth: none}
                    destinations:
                      - name: app
                        url: https://app.example
                        timeout: soon
                  - name: sound
                    source: {auth: none}
                  - name: greedy
                    source: {auth: none}
                    retention: 900d
                """);

        assertThat(faulty.status()).isEqualTo(2);
        assertThat(faulty.err().lines())
                .satisfiesExactly(
                        line -> assertThat(line).contains("line 8: bridges[1].destinations[0].timeout"),
                        line -> assertThat(line).contains("line 9: bridges[2].name: another bridge"),
                        line -> assertThat(line)
                                .contains("line 13: bridges[3].retention: only the gateway's admin key"));
        assertThat(client.get("/bridges").path("data")).isEmpty();
        assertThat(run("bridges:\n  - name: a\n    source: {provider: github, secret: '${UNSET}'}")
                        .err())
                .contains("line 3", "UNSET is not set");
        assertThat(run("bridges: []\nretention: 1d").err()).contains("line 2: retention: apply takes only");
        assertThat(run("bridges: []\ntransformations:\n  shared: {jsonata: other}")
                        .err())
                .contains("line 2", "configuration file");
        assertThat(
                        run("bridges:\n- name: a\n  destinations: [{name: d, type: pull, timeout: soon}]\n  source: {auth: nine}\n  retention: long")
                                .err()
                                .lines())
                .extracting(line -> line.replaceFirst(".*?(line \\d+).*", "$1"))
                .containsExactly("line 3", "line 4", "line 5");
        assertThat(run("bridges:\n- name: '${UNSET}'\nretention: 1d").err()).containsSubsequence("line 2", "line 3");
        assertThat(run("# Nothing yet\n", "--prune").err())
                .contains("the file is empty")
                .doesNotContain("gateway");
        assertThat(run("bridges:\n", "--prune").err()).contains("has no bridges");
        assertThat(run("bridges:\n  - {name: a, tenant: one}\n  - {name: b, tenant: two}")
                        .err())
                .contains("line 3", "one tenant");

        environment.put("SLUICE_API_KEY", gateway.asTenant(tenant, "viewer").key());
        assertThat(run("bridges: []", "--dry-run").status()).isOne();
        environment.put("SLUICE_API_KEY", Client.API_KEY);
        assertThat(run("bridges:\n  - {name: fixed, source: {auth: none}}").err())
                .contains("line 2", "configuration file");
    }

    @Test
    void whenItsAuditEntryCannotBeWrittenNothingIs() {
        apply("bridges: [{name: old, source: {auth: none}}]");
        gateway.database().sql("ALTER TABLE audit_log ADD CHECK (subject NOT LIKE '%doomed%')");

        Run run = run("bridges: [{name: doomed, source: {auth: none}}]", "--prune");

        assertThat(run.status()).isOne();
        assertThat(gateway.database().sql("SELECT name FROM catalog WHERE tenant = '" + tenant + "'"))
                .containsExactly("old");
    }

    @Test
    void itSaysWhatBecomesOfWaitingDeliveries() {
        String paused = "{name: %s, url: 'https://app.example', paused: true}";
        apply("""
                bridges:
                  - {name: stays, source: {auth: none}, destinations: [%s, %s]}
                  - {name: goes, source: {auth: none}, destinations: [%s]}
                """.formatted(paused.formatted("a"), paused.formatted("b"), paused.formatted("c")));
        Rig.accepted(send("stays", "{}"));
        Rig.accepted(send("goes", "{}"));
        String event = Rig.accepted(send("goes", "{}"));
        String next = "bridges: [{name: stays, source: {auth: none}, destinations: [" + paused.formatted("a") + "]}]";

        assertThat(apply(next, "--dry-run").out())
                .contains("--prune deletes them): goes")
                .doesNotContain("cancelled");
        assertThat(apply(next, "--dry-run", "--prune").out())
                .contains(
                        "- bridge goes\n    ! 2 waiting deliveries to c would be cancelled",
                        "! 1 waiting delivery to b would fail after max_age")
                .doesNotContain("to a ");
        assertThat(apply(next, "--prune").out())
                .contains("2 waiting deliveries to c will be cancelled", "1 updated, 1 deleted");

        client.awaitDelivery(event, "cancelled");
    }

    @Test
    void anExportAppliesAsItIsAndKeepsTheCredentials() {
        client.api("POST", "/transformations", "{\"name\": \"slim\", \"fields\": {\"id\": \"body.id\"}}");
        String token = client.api(
                        "POST", "/bridges", """
                {"name": "shop", "source": {"auth": {"type": "bearer"}}, "destinations": [
                  {"name": "app", "url": "%s", "headers": {"X-Api-Key": "kept-key"}, "transform": {"use": "slim"}},
                  {"name": "copy", "url": "%s", "template": "${{body.id}}", "transform": {"use": "shared"}, "enabled": false}]}
                """.formatted(app.url("/exported?token=kept-token"), app.url("/copy")))
                .field("secret");
        client.api("POST", "/bridges/shop/activate", "");
        String export = client.api("GET", "/bridges/shop/export", "").text();
        environment.put("SLUICE_API_KEY", Client.API_KEY);

        assertThat(apply(export).out()).contains("Tenant " + tenant + ": nothing to change");
        assertThat(apply(export.replace("active: true", "title: Shop")).out())
                .startsWith("~ bridge shop\n    + title: Shop\n\n");

        Sink.Received delivered = app.awaitEvent(Rig.accepted(send("shop", "{}", "Authorization", "Bearer " + token)));
        assertThat(delivered.uri()).endsWith("token=kept-token");
        assertThat(delivered.header("X-Api-Key")).isEqualTo("kept-key");
        assertThat(run(export.replace("SHOP_BEARER_TOKEN", "MISSPELT")).err())
                .contains("there is no secret named \"MISSPELT\"");
        assertThat(run(export.replace("127.0.0.1", "elsewhere.example")).err()).contains("moves to another host");
    }

    @Test
    void aRenameKeepsTheBacklogAndTheCredentialsAndIsHarmlessAfterwards() {
        String bridge = "bridges: [{name: shop, source: {auth: none}, %s destinations: [%s]}]";
        String destination = "{name: %s, url: '" + app.url("/renamed/%1$s") + "', %s}";
        apply(bridge.formatted(
                "",
                destination.formatted("old", "paused: true, headers: {X-Api-Key: of-old}") + ", "
                        + destination.formatted("spare", "paused: true")));
        String event = Rig.accepted(send("shop", "{}"));
        // Another destination takes the old name, so a second rename would be possible.
        String renamed = bridge.formatted(
                "cancel_backlog_of: [spare],",
                destination.formatted("new", "renamed_from: old, headers: {X-Api-Key: '{{secret.SHOP_OLD_X_API_KEY}}'}")
                        + ", " + destination.formatted("old", "paused: true"));

        assertThat(apply(renamed).out())
                .contains(
                        "~ destinations[new].name: old -> new",
                        "+ destinations[old].name: old",
                        "1 waiting delivery to spare will be cancelled")
                .doesNotContain("X-Api-Key", "to old");

        Sink.Received delivered = app.awaitEvent(event);
        assertThat(delivered.uri()).isEqualTo("/renamed/new");
        assertThat(delivered.header("X-Api-Key")).isEqualTo("of-old");
        assertThat(apply(renamed).out()).contains("nothing to change");
        assertThat(apply(renamed.replace("shop", "fresh").replace("{{secret.SHOP_OLD_X_API_KEY}}", "given"))
                        .out())
                .contains("1 created");
        assertThat(run(bridge.formatted(
                                "",
                                destination.formatted("new", "renamed_from: old") + ", "
                                        + destination.formatted("old", "renamed_from: new")))
                        .err())
                .contains("exchange names");
    }

    @Test
    void anAliasMovesBetweenBridgesInOneRunAndCannotBeShared() {
        environment.putAll(Map.of("SLUICE_API_KEY", Client.API_KEY, "SLUICE_TENANT", tenant));
        String bridge = "  - {name: %s, source: {auth: none, aliases: [/moving]}}\n";
        apply("bridges:\n" + bridge.formatted("old"));

        assertThat(run("bridges:\n" + bridge.formatted("new")).err()).contains("line 2", "already an alias");
        assertThat(run("bridges:\n" + bridge.formatted("new") + bridge.formatted("old"))
                        .err())
                .contains("line 3", "already an alias");
        apply("bridges:\n" + bridge.formatted("new"), "--prune");

        assertThat(client.event(gateway.post("/moving", "{}").field("id"))
                        .path("bridge")
                        .asText())
                .isEqualTo("new");
    }

    private Reply send(String bridge, String body, String... headers) {
        return gateway.post("/t/" + tenant + "/in/" + bridge, body, headers);
    }

    private Run apply(String yaml, String... options) {
        Run run = run(yaml, options);
        assertThat(run.status()).as(run.err()).isZero();
        return run;
    }

    private Run run(String yaml, String... options) {
        Path file = directory.resolve("bridges.yaml");
        Scratch.write(file, yaml);
        return Run.with(
                environment,
                Stream.concat(Stream.of("apply", file.toString()), Stream.of(options))
                        .toArray(String[]::new));
    }
}
