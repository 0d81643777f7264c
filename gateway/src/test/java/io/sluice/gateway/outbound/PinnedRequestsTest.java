package io.sluice.gateway.outbound;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.sluice.gateway.harness.Sink;
import io.sluice.verifiers.AddressRanges;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.datagram.DatagramSocket;
import io.vertx.core.dns.AddressResolverOptions;
import io.vertx.core.http.HttpClientAgent;
import io.vertx.core.http.HttpClientRequest;
import io.vertx.core.http.RequestOptions;
import java.util.HexFormat;
import java.util.List;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Requests through the guard, with a name server and an application of the test's own on loopback. */
class PinnedRequestsTest {
    private static final String NAME = "hooks.example.test";
    private static final OutboundGuard LOOPBACK = new OutboundGuard(AddressRanges.parse(List.of("127.0.0.1")));
    private static final AtomicInteger LOOKUPS = new AtomicInteger();

    private static Sink app;
    private static Vertx vertx;
    private static HttpClientAgent client;

    @BeforeAll
    static void start() {
        app = new Sink();
        DatagramSocket names = app.vertx().createDatagramSocket();
        names.handler(query -> names.send(answer(query.data()), query.sender().port(), "127.0.0.1"))
                .listen(0, "127.0.0.1")
                .await();
        vertx = Vertx.vertx(new VertxOptions()
                .setEventLoopPoolSize(1)
                .setAddressResolverOptions(new AddressResolverOptions()
                        .addServer("127.0.0.1:" + names.localAddress().port())
                        .setSearchDomains(List.of())
                        .setOptResourceEnabled(false)));
        client = vertx.createHttpClient();
    }

    @AfterAll
    static void stop() {
        vertx.close().await();
        app.close();
    }

    @Test
    void theCheckedAddressIsUsedWithNoSecondLookupAndTheHostIsKept() {
        RequestOptions pinned = LOOPBACK.pin(
                        vertx,
                        new RequestOptions().setAbsoluteURI(app.url("/pinned")).setHost(NAME))
                .await();
        int lookups = LOOKUPS.get();

        client.request(pinned).compose(HttpClientRequest::send).await();

        assertThat(LOOKUPS).hasPositiveValue().hasValue(lookups);
        assertThat(app.at("/pinned").get(0).header("Host")).isEqualTo(NAME + ":" + pinned.getPort());
    }

    @Test
    void tlsIsAskedForTheNameAndNotTheAddress() {
        Promise<Buffer> hello = Promise.promise();
        int port = app.vertx()
                .createNetServer()
                .connectHandler(socket -> socket.handler(bytes -> {
                    hello.tryComplete(bytes);
                    socket.close();
                }))
                .listen(0, "127.0.0.1")
                .await()
                .actualPort();

        LOOPBACK.pin(vertx, new RequestOptions().setAbsoluteURI("https://" + NAME + ":" + port))
                .compose(client::request);

        assertThat(hello.future().timeout(45, TimeUnit.SECONDS).await().toString(ISO_8859_1))
                .contains(NAME);
    }

    @Test
    void aRefusalNamesTheSettingAndNotWhatTheNameResolvedTo() {
        assertThatThrownBy(() -> new OutboundGuard(AddressRanges.NONE)
                        .resolve(vertx, NAME, 5432)
                        .await())
                .isInstanceOf(OutboundGuard.Refused.class)
                .hasMessageContainingAll(NAME, "outbound.allow")
                .hasMessageNotContaining("127.");
    }

    @Test
    void aFailedLookupSaysNothingOfTheNameServer() {
        assertThatThrownBy(() ->
                        LOOPBACK.resolve(vertx, "missing.example.test", 80).await())
                .hasMessage("the name missing.example.test could not be resolved")
                .hasNoCause();
    }

    /** In the form of RFC 1035. The name is 127.0.0.1 for no time at all, so that every lookup is seen. */
    private static Buffer answer(Buffer query) {

        boolean known = query.toString(ISO_8859_1).contains("hooks");
        boolean ipv4 = query.getShort(query.length() - 4) == 1;
        // Only these count: a resolver does not wait for its AAAA query, which may come at any time after.
        if (ipv4) {
            LOOKUPS.incrementAndGet();
        }
        Buffer reply = query.copy().setUnsignedShort(2, known ? 0x8180 : 0x8183);
        return known && ipv4
                ? reply.setUnsignedShort(6, 1).appendBytes(HexFormat.of().parseHex("c00c000100010000000000047f000001"))
                : reply;
    }
}
