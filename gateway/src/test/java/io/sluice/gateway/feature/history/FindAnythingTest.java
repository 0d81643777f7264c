package io.sluice.gateway.feature.history;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.cli.Run;
import io.sluice.gateway.cli.Running;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Gzip;
import io.sluice.gateway.harness.Rig;
import io.sluice.gateway.harness.TestGateway;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class FindAnythingTest {
    @RegisterExtension
    static final Rig RIG = new Rig();

    private final TestGateway gateway = RIG.gateway();

    @Test
    void aTextIsFoundHoweverItWasSent() throws IOException {
        RIG.define("any", "source: {auth: none, event_type: headers.X-Type, idempotency: {key: headers.X-Key}}");
        String plain = "{\"name\": \"Zoë Ada\"}";
        List<String> ids = new ArrayList<>(List.of(
                gateway.post("/in/any", plain).field("id"),
                gateway.post("/in/any", "{\"name\": \"Zo\\u00eb Ada\"}").field("id"),
                gateway.post("/in/any", "name=Zo%C3%AB+Ada", "Content-Type", "application/x-www-form-urlencoded")
                        .field("id"),
                gateway.send("POST", "/in/any", Gzip.of(plain.getBytes(UTF_8)), "Content-Encoding", "gzip")
                        .field("id"),
                gateway.send(
                                "POST",
                                "/in/any",
                                plain.getBytes(ISO_8859_1),
                                "Content-Type",
                                "text/plain; charset=iso-8859-1")
                        .field("id"),
                gateway.send(
                                "POST",
                                "/in/any",
                                plain.getBytes(UTF_16LE),
                                "Content-Type",
                                "text/plain; charset=utf-16le")
                        .field("id"),
                gateway.post("/in/any", " ".repeat(300_000) + plain).field("id"),
                gateway.post("/in/any/Zo%C3%AB%20Ada", "{}").field("id"),
                gateway.post("/in/any?who=Zo%C3%AB+Ada", "{}").field("id")));
        gateway.post("/in/any?token=Zo%C3%AB+Ada", "{}");
        String typed = gateway.post("/in/any", "{}", "X-Type", "Odd.Type", "X-Key", "Odd-Key")
                .field("id");
        Collections.reverse(ids);

        assertThat(found("q=ZO%C3%8B+ada")).isEqualTo(ids);
        assertThat(found("q=ZO%C3%8B+ada&bridge=any&status=filtered")).isEqualTo(ids);
        assertThat(found("q=odd.t")).isEqualTo(found("q=odd-k")).containsExactly(typed);
        assertThat(gateway.asTenant("else", "viewer")
                        .get("/events/count?q=ada")
                        .path("count")
                        .asInt())
                .isZero();
        assertThat(gateway.api("GET", "/events?q=+", "").status()).isEqualTo(400);
    }

    @Test
    void anywhereFindsTheWordsOfHeadersButNoCredential() {
        RIG.define("heads", "source: {auth: {type: headers, headers: {X-Gate: gate-7f3a}}}");
        String delivery = "72d3162e-cc78-11e3-81ab-4c9367dc0958";
        String[] headers = {"X-Gate", "gate-7f3a", "X-GitHub-Delivery", delivery, "Cookie", "visit=b81e"};
        String small = gateway.post("/in/heads/inner?tag=blue&token=c92f", "{\"n\": \"A-1041\"}", headers)
                .field("id");
        String large = gateway.post("/in/heads", " ".repeat(300_007), headers).field("id");
        gateway.post("/in/heads", "{}", "X-Gate", "wrong-5d1c", "X-Request-Id", "refused-1");
        Eventually.check(() -> assertThat(found("anywhere=refused-1")).hasSize(1));

        for (String text : List.of(delivery, "72D3162E", "cc78-11e3")) {
            assertThat(found("anywhere=" + text)).as(text).containsExactly(large, small);
        }
        for (String text : List.of("inn", "blu", "104")) {
            assertThat(found("bridge=heads&anywhere=" + text)).as(text).containsExactly(small);
        }
        for (String text : List.of("3162", "gate-7f3a", "wrong-5d1c", "visit", "c92f", "300007")) {
            assertThat(found("bridge=heads&anywhere=" + text)).as(text).isEmpty();
        }
        assertThat(found("bridge=heads&anywhere=127.0.0.1")).hasSize(3);
        assertThat(found("q=" + delivery)).isEmpty();
        assertThat(gateway.api("GET", "/events?q=a&anywhere=b", "").field("detail"))
                .contains("anywhere", "left out");

        JsonNode job =
                command("erase", "--anywhere", delivery, "--yes", "--json").json();
        assertThat(job.path("erased").asInt()).isEqualTo(2);
        assertThat(job.toString()).doesNotContain(delivery);
    }

    @Test
    void pagesCountsReplaysAndErasuresAgree() {
        RIG.define("many", "source: {auth: none, split: body.items}");
        gateway.post(
                "/in/many",
                IntStream.range(0, 6000)
                        .mapToObj(n -> "{\"to\": \"%s@example.com\"}".formatted(n % 500 == 0 ? "grace" : "u" + n))
                        .collect(Collectors.joining(",", "{\"items\": [", "]}")));

        JsonNode first = gateway.get("/events?q=Grace@&limit=7");
        assertThat(first.path("data")).hasSize(7);
        assertThat(found("q=Grace@&cursor=" + first.path("next").asText())).hasSize(5);
        assertThat(command("events", "--count", "-b", "many").out().strip()).isEqualTo("6000");
        assertThat(command("replay", "-q", "grace@").out()).contains("done: 12 replayed");
        assertThat(command("erase", "-q", "grace@").out()).contains("24 events match");

        JsonNode job = command("erase", "-q", "grace@", "--yes", "--json").json();

        assertThat(job.path("status").asText()).isEqualTo("done");
        assertThat(job.toString()).doesNotContain("grace");
        assertThat(command("erase", "-b", "mnay", "-q", "grace@", "--yes").err())
                .contains("no such bridge");
        assertThat(command("events", "--count", "-q", "grace@").out().strip()).isEqualTo("0");
        assertThat(command("events", "--count", "-b", "many").out().strip()).isEqualTo("5988");
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "{}",
                "{\"per_second\": 5}",
                "{\"filter\": {}}",
                "{\"q\": \"\"}",
                "{\"q\": \" \"}",
                "{\"q\": null}",
                "{\"bridge\": \"any\", \"q\": null}",
                "{\"text\": \"a\"}"
            })
    void anEmptyErasureIsRefused(String body) {
        assertThat(gateway.api("POST", "/erasures", body).status()).isEqualTo(422);
    }

    @Test
    void eventsAreFoundByTheDestinationThatTheyWentTo() {
        RIG.define(
                "two",
                "source: {auth: none, idempotency: {key: body.id}}, destinations: [%s, %s]"
                        .formatted(
                                RIG.destination("fast", ""),
                                RIG.destination("held", "paused: true, filters: {body.held: true}")));
        String one = Rig.accepted(gateway.post("/in/two", "{\"id\": \"one\"}"));
        String both = Rig.accepted(gateway.post("/in/two", "{\"id\": \"both\", \"held\": true}"));
        RIG.awaitDeliveries("destination=fast&status=delivered", 2);

        assertThat(found("destination=fast")).containsExactly(both, one);
        assertThat(found("destination=held")).containsExactly(both);
        assertThat(found("destination=held&delivery_status=pending&q=BOTH")).containsExactly(both);
        assertThat(found("destination=fast&delivery_status=pending")).isEmpty();
        assertThat(found("destination=held&idempotency_key=both")).containsExactly(both);
        assertThat(found("destination=held&idempotency_key=one")).isEmpty();
        assertThat(command("events", "--count", "-d", "held", "--delivery-status", "pending")
                        .out()
                        .strip())
                .isEqualTo("1");
    }

    private List<String> found(String search) {
        return Rig.column(gateway.get("/events?" + search).path("data"), "id");
    }

    private Run command(String... arguments) {
        return Run.with(Running.environmentFor(gateway.adminPort()), arguments);
    }
}
