package io.sluice.gateway.destination.kafka;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.destination.MessageContract;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Needs;
import io.sluice.gateway.harness.PrivateCa;
import io.sluice.gateway.harness.Programs;
import io.sluice.gateway.harness.Relay;
import io.sluice.gateway.harness.TestKafka;
import io.vertx.core.Vertx;
import io.vertx.core.buffer.Buffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class KafkaContractTest extends MessageContract {
    private TestKafka kafka;

    @Override
    protected Relay startServer() {
        Needs.programs(Programs.SERVER_JARS);
        kafka = new TestKafka();
        return kafka.relay;
    }

    @Override
    protected void stopServer() {
        kafka.close();
    }

    @Override
    protected void createPlace() {
        kafka.createTopic(place, 3);
    }

    @Override
    protected int directPort() {
        return kafka.port();
    }

    @Override
    protected String settingsFor(int port) {
        return "type: kafka, brokers: ['127.0.0.1:%d'], topic: %s".formatted(port, place);
    }

    @Override
    protected String password() {
        return "scram-password";
    }

    @Override
    protected List<Stored> stored() {
        return records(place).stream()
                .map(record -> {
                    Map<String, String> headers = new HashMap<>();
                    record.headers().forEach(header -> headers.put(header.key(), new String(header.value(), UTF_8)));
                    return new Stored(record.value(), headers);
                })
                .toList();
    }

    @Test
    void theTopicAndTheKeyComeFromTheEvent() {
        kafka.createTopic(place + ".a_b_c.d", 3);
        deliverTo("type: kafka, brokers: '127.0.0.1:%d', topic: '%s.{{body.kind}}', key: body.customer"
                .formatted(kafka.port(), place));

        JsonNode delivery =
                gateway.awaitDelivery(post("{\"kind\": \"a b/c.d\", \"customer\": \"Zo\u00eb\"}"), "delivered");

        assertThat(records(place + ".a_b_c.d")).singleElement().satisfies(record -> {
            assertThat(new String(record.key(), UTF_8)).isEqualTo("Zo\u00eb");
            assertThat(delivery.toString()).contains("partition\\\":" + record.partition());
        });
    }

    @Test
    void aMissingTopicIsNamed() {
        assertThat(errorAt(settingsFor(kafka.port()) + "-absent")).isEqualTo("Kafka has no topic " + place + "-absent");
    }

    @Test
    void itSignsInOverTlsWithPlainAndWithScram() {
        deliverTo(secure("localhost", "plain", TestKafka.PASSWORD));
        deliver("{}");
        deliverTo(secure("localhost", "SCRAM-SHA-512", password()));
        deliver("{}");

        assertThat(errorAt(secure("localhost", "SCRAM-SHA-512", "wrong-password")))
                .contains("Authentication failed")
                .doesNotContain("wrong-password");
        assertThat(errorAt(secure("127.0.0.1", "SCRAM-SHA-512", password())))
                .contains("certificate is not for 127.0.0.1");
        assertThat(stored()).hasSize(2);
    }

    @Test
    void theGuardCoversTheAddressesThatTheClusterAdvertises() {
        assertThat(errorAtStored(settingsFor(kafka.misleadingPort), "127.0.0.1"))
                .contains("refused by the outbound guard: 127.0.0.2");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", ", sasl: {mechanism: PLAIN, username: u, password: p}"})
    void aServerThatAnnouncesAHugeAnswerIsHungUpOnAndCostsNoMemory(String sasl) {
        Vertx vertx = Vertx.vertx();
        AtomicInteger hungUp = new AtomicInteger();
        try {
            int port = vertx.createNetServer()
                    .connectHandler(socket ->
                            socket.handler(request -> socket.closeHandler(closed -> hungUp.incrementAndGet())
                                    .write(Buffer.buffer().appendInt(Integer.MAX_VALUE - 16))))
                    .listen(0, "127.0.0.1")
                    .await()
                    .actualPort();

            assertThat(errorAt(settingsFor(port) + sasl + ", timeout: 1s")).contains("check tls and sasl");
            Eventually.get(hungUp::get, count -> count > 1);
        } finally {
            vertx.close().await();
        }
    }

    private String secure(String host, String mechanism, String password) {
        return "type: kafka, brokers: '%s:%d', topic: %s, tls: {ca: %s}, sasl: {mechanism: %s, username: %s, password: '%s'}"
                .formatted(
                        host,
                        kafka.securePort,
                        place,
                        PrivateCa.quoted(PrivateCa.ONE.ca()),
                        mechanism,
                        TestKafka.USER,
                        password);
    }

    private List<ConsumerRecord<byte[], byte[]>> records(String topic) {
        List<ConsumerRecord<byte[], byte[]>> records = new ArrayList<>();
        kafka.read(topic, records::add);
        return records;
    }

    @Test
    void aKeyThatIsASendersCredentialIsMaskedInTheAttempt() {
        kafka.createTopic(place + ".keyed", 1);
        deliverTo("type: kafka, brokers: '127.0.0.1:%d', topic: '%s.keyed', key: headers.x-api-key"
                .formatted(kafka.port(), place));

        JsonNode delivery = gateway.awaitDelivery(post("{}", "X-Api-Key", "hush/hush+1"), "delivered");

        assertThat(delivery.at("/attempts/0/request/url").asText()).endsWith(".keyed?key=[redacted]");
        assertThat(delivery.toString()).doesNotContain("hush");
    }
}
