package io.sluice.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.sun.net.httpserver.HttpServer;
import io.sluice.gateway.harness.GatewayProcess;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestGateway;
import java.io.IOException;
import java.io.OutputStream;
import java.io.RandomAccessFile;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** What the commands read and print, at the edges of their limits. */
class CommandLimitsTest {
    private static final int MEGABYTE = 1 << 20;

    @Test
    void dataOf256MegabytesIsSignedAndSentInAHeapOf512(@TempDir Path directory) throws Exception {
        AtomicLong received = new AtomicLong();
        HttpServer app = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        app.createContext("/", exchange -> {
            received.set(exchange.getRequestBody().transferTo(OutputStream.nullOutputStream()));
            exchange.sendResponseHeaders(204, -1);
            exchange.close();
        });
        app.start();
        try (RandomAccessFile data =
                new RandomAccessFile(directory.resolve("data").toFile(), "rw")) {
            String url = "http://127.0.0.1:" + app.getAddress().getPort();
            data.setLength(256 * MEGABYTE);
            Process send = GatewayProcess.command(
                            "send", url, "-p", "stripe", "-s", "whsec_a", "--timeout", "2m", "-d", "@-")
                    .redirectInput(directory.resolve("data").toFile())
                    .start();
            assertThat(new String(send.getInputStream().readAllBytes(), UTF_8)).contains("204 No Content");
            assertThat(received).hasValue(256 * MEGABYTE);

            data.setLength(256 * MEGABYTE + 1);
            Run refused = Run.of("send", url, "-d", "@" + directory.resolve("data"));
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("larger than 256MB");
        } finally {
            app.stop(0);
        }
    }

    @Test
    void aFilterFileOf64KilobytesIsUsed(@TempDir Path directory) throws IOException {
        Path file = directory.resolve("filter.json");
        String filter = "{\"body.id\": 2}";
        try (TestGateway gateway = new TestGateway("bridges: {name: shop, source: {auth: none}}")) {
            Map<String, String> environment = Running.environmentFor(gateway.adminPort());
            gateway.post("/in/shop", "{\"id\": 1}");
            String wanted = gateway.post("/in/shop", "{\"id\": 2}").field("id");

            Files.writeString(file, filter + " ".repeat(64 * 1024 - filter.length()));
            Run found = Run.with(environment, "events", "--filter", "@" + file, "--json");
            assertThat(found.status()).as(found.err()).isZero();
            assertThat(found.json().path("data").findValuesAsText("id")).containsExactly(wanted);

            Files.writeString(file, filter + " ".repeat(64 * 1024 - filter.length() + 1));
            Run refused = Run.with(environment, "events", "--filter", "@" + file);
            assertThat(refused.status()).isEqualTo(2);
            assertThat(refused.err()).contains("larger than 64KB");

            // A search carries its filter in the URL.
            Files.writeString(file, "{\"body.id\": {\"$in\": [" + "2,".repeat(3800) + "2]}}");
            assertThat(Run.with(environment, "events", "--filter", "@" + file).out())
                    .contains(wanted);
            Files.writeString(file, "{\"body.id\": {\"$in\": [" + "2,".repeat(4100) + "2]}}");
            Run tooLong = Run.with(environment, "events", "--filter", "@" + file);
            assertThat(tooLong.status()).as(tooLong.err()).isEqualTo(2);
            assertThat(tooLong.err()).contains("--filter", "URL-encoded");
        }
    }

    @Test
    void sendPrintsAMegabyteOfTheReply() {
        try (Sink app = new Sink()) {
            for (int size : new int[] {MEGABYTE, MEGABYTE + 1}) {
                app.answer("/", (received, request) -> request.response().end("x".repeat(size)));

                JsonNode reply =
                        Run.of("send", app.url("/"), "-d", "{}", "--json").json();

                assertThat(reply.path("body").asText()).hasSize(MEGABYTE);
                assertThat(reply.path("truncated").asBoolean()).isEqualTo(size > MEGABYTE);
            }
        }
    }
}
