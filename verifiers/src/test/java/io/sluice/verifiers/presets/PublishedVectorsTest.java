package io.sluice.verifiers.presets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.sluice.verifiers.ExactJson;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.WebhookRequest;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.Base64;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;

/** Signatures that the senders, or their libraries, have published. */
class PublishedVectorsTest {
    private static final Path VECTORS = Path.of("../../shared/reference/signature-vectors.json");

    @TestFactory
    Stream<DynamicTest> everyVectorGivesItsStatedResult() throws IOException {
        assumeTrue(Files.exists(VECTORS), "skipped: " + VECTORS + " is absent");
        JsonNode rows = ExactJson.parse(Files.readAllBytes(VECTORS));
        assertThat(rows).isNotEmpty();
        return rows.valueStream()
                .map(row -> DynamicTest.dynamicTest(
                        row.path("provider").asText() + ": "
                                + row.path("source").asText(),
                        () -> {
                            Verdict verdict = verify(row);
                            assertThat(verdict.genuine())
                                    .as("%s: %s", row.path("provider"), verdict)
                                    .isEqualTo(row.path("valid").asBoolean());
                        }));
    }

    private static Verdict verify(JsonNode row) {
        Preset preset =
                Presets.named(row.path("provider").asText().replace('-', '_')).orElseThrow();
        WebhookRequest request = request(row);
        String key = row.path(row.has("secret") ? "secret" : "public_key").asText();
        Setup setup = preset.name().equals("aws_sns")
                ? new Setup(
                        List.of(),
                        preset.tolerance(),
                        JsonNodeFactory.instance.objectNode().put("topic", request.header("x-amz-sns-topic-arn")),
                        List.of())
                : preset.setup(key);
        Clock clock = Clock.fixed(Instant.ofEpochSecond(row.path("signed_at").asLong()), ZoneOffset.UTC);
        Verdict verdict = preset.scheme().verifier(setup).verify(request, clock);
        return verdict instanceof Verdict.NeedsDocument need ? need.resume().apply(key) : verdict;
    }

    private static WebhookRequest request(JsonNode row) {
        String url = row.path("url").asText();
        WebhookRequest.Builder request = WebhookRequest.builder()
                .method(row.path("method").asText())
                .url(url)
                .query(Objects.requireNonNullElse(URI.create(url).getRawQuery(), ""))
                .body(Base64.getDecoder().decode(row.path("body_base64").asText()));
        row.path("headers")
                .properties()
                .forEach(header ->
                        request.header(header.getKey(), header.getValue().asText()));
        return request.build();
    }
}
