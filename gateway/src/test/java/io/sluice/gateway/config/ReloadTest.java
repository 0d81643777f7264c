package io.sluice.gateway.config;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.Reply;
import io.sluice.gateway.harness.Scratch;
import io.sluice.gateway.harness.Sink;
import io.sluice.gateway.harness.TestGateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

class ReloadTest {
    private static TestGateway gateway;

    @BeforeAll
    static void start() {
        gateway = new TestGateway(withToken("first"));
    }

    @AfterAll
    static void stop() {
        gateway.close();
    }

    @BeforeEach
    void reset() {
        gateway.reload(withToken("first"));
    }

    @Test
    void aChangeInPlaceIsNoticedEvenAtTheSameSizeAndTime() throws IOException {
        FileTime modified = Files.getLastModifiedTime(gateway.file());
        Files.writeString(gateway.file(), gateway.complete(withToken("other")));
        Files.setLastModifiedTime(gateway.file(), modified);

        awaitToken("other");
    }

    @Test
    void aRenameIsNoticed() {
        gateway.save(withToken("renamed"));

        awaitToken("renamed");
    }

    @Test
    void aKubernetesSymlinkSwapIsNoticed() throws IOException {
        mount("first");
        link(gateway.file(), "..data/sluice.yaml");
        assertThat(reload().status()).isEqualTo(200);

        mount("swapped");

        awaitToken("swapped");
    }

    @Test
    void aSecretsFileIsFollowedFromBeforeItExists() {
        Path secret = gateway.file().resolveSibling("shop-token");
        gateway.save(withToken("${file:shop-token}"));
        assertThat(reload().field("error")).contains("no such file");

        Scratch.write(secret, "created\n");
        awaitToken("created");
        Scratch.write(secret, "rotated\n");
        awaitToken("rotated");
        assertThat(send("created")).isEqualTo(401);
    }

    @Test
    void anInvalidFileIsShownAndChangesNothingUntilItIsMended() {
        gateway.save(withToken("next") + "retension: 7d");

        JsonNode status = Eventually.get(() -> gateway.get("/config"), config -> config.hasNonNull("error"));
        assertThat(status.path("error").asText()).contains("line ", "retension", "retention");
        assertThat(send("first")).isEqualTo(200);

        gateway.reload(withToken("next"));
        assertThat(send("next")).isEqualTo(200);
        assertThat(gateway.get("/config").path("error").isNull()).isTrue();
    }

    @Test
    void anEmptyOrMissingFileIsRefused() throws IOException {
        Files.writeString(gateway.file(), "");
        assertThat(reload().field("error")).contains("empty");

        Files.delete(gateway.file());
        assertThat(reload().field("error")).contains("no such file");
        assertThat(send("first")).isEqualTo(200);
    }

    @Test
    void keysThatNeedARestartAreNamedAndNothingIsApplied() {
        gateway.save(withToken("next") + "server: {port: 0}\ndata_dir: elsewhere");
        Reply reply = reload();

        assertThat(reply.status()).isEqualTo(422);
        assertThat(reply.field("error")).contains("server.port", "data_dir", "restart");
        assertThat(send("first")).isEqualTo(200);
    }

    @Test
    void reloadsDropNoRequestAndNoDelivery() {
        Set<String> acknowledged = ConcurrentHashMap.newKeySet();
        AtomicBoolean reloading = new AtomicBoolean(true);
        ExecutorService threads = Executors.newFixedThreadPool(4);
        try (Sink app = new Sink()) {
            String yaml = "bridges: {name: busy, source: {auth: none}, destinations: {name: app, url: '"
                    + app.url("/busy") + "', concurrency: %d}}";
            gateway.reload(yaml.formatted(1));
            Runnable sender = () -> {
                for (int sent = 0; sent < 500 && reloading.get(); sent++) {
                    Reply reply = gateway.post("/in/busy", "{}");
                    assertThat(reply.status()).as(reply.text()).isEqualTo(200);
                    acknowledged.add(reply.field("id"));
                }
            };
            List<CompletableFuture<Void>> senders = Stream.generate(() -> CompletableFuture.runAsync(sender, threads))
                    .limit(4)
                    .toList();
            Eventually.get(acknowledged::size, count -> count > 0);
            IntStream.rangeClosed(2, 20).forEach(concurrency -> gateway.reload(yaml.formatted(concurrency)));
            reloading.set(false);
            senders.forEach(CompletableFuture::join);

            assertThat(app.await("/busy", acknowledged.size()))
                    .extracting(received -> received.header("Sluice-Event-Id"))
                    .containsExactlyInAnyOrderElementsOf(acknowledged);
        } finally {
            threads.shutdownNow();
        }
    }

    private static String withToken(String token) {
        return "bridges: {name: shop, source: {auth: {type: bearer, token: '" + token + "'}}}\n";
    }

    private static int send(String token) {
        return gateway.post("/in/shop", "{}", "Authorization", "Bearer " + token)
                .status();
    }

    private static void awaitToken(String token) {
        Eventually.check(() -> assertThat(send(token)).isEqualTo(200));
        assertThat(send("first")).isEqualTo(401);
    }

    private static Reply reload() {
        return gateway.api("POST", "/config/reload", "");
    }

    /** As the kubelet updates a ConfigMap: a new directory, and then the ..data link. */
    private static void mount(String token) throws IOException {
        Path version = Files.createDirectory(gateway.file().resolveSibling(".." + token));
        Files.writeString(version.resolve("sluice.yaml"), gateway.complete(withToken(token)));
        link(gateway.file().resolveSibling("..data"), ".." + token);
    }

    private static void link(Path link, String target) throws IOException {
        Files.move(
                Files.createSymbolicLink(link.resolveSibling("..link"), Path.of(target)),
                link,
                StandardCopyOption.ATOMIC_MOVE);
    }
}
