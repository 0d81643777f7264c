package io.sluice.loadtest;

import static io.gatling.javaapi.core.CoreDsl.ByteArrayBody;
import static io.gatling.javaapi.core.CoreDsl.atOnceUsers;
import static io.gatling.javaapi.core.CoreDsl.global;
import static io.gatling.javaapi.core.CoreDsl.scenario;
import static io.gatling.javaapi.core.CoreDsl.substring;
import static io.gatling.javaapi.http.HttpDsl.http;

import io.gatling.javaapi.core.Session;
import io.gatling.javaapi.core.Simulation;
import io.sluice.loadtest.rig.CountingSink;
import io.sluice.loadtest.rig.Loopback;
import io.sluice.loadtest.rig.Payloads;
import io.sluice.loadtest.rig.Rig;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;

/** 64 senders, each sending signed 1 KB events with distinct keys as fast as they are answered. All must arrive. */
public final class SaturationSimulation extends Simulation {
    private static final Duration WARM_UP = Duration.ofSeconds(40);
    private static final Duration MEASURED = Duration.ofSeconds(20);

    private final List<Payloads.Payload> payloads = Payloads.make(1000, 1024);
    private final AtomicInteger sent = new AtomicInteger();
    private final Rig rig = new Rig();
    private CompletableFuture<String> figures;

    public SaturationSimulation() throws IOException {
        setUp(scenario("saturation")
                        .during(WARM_UP.plus(MEASURED).plusSeconds(3), "turn")
                        .on(http("event")
                                .post("/in/load")
                                .header(CountingSink.KEY_HEADER, session -> Integer.toString(sent.getAndIncrement()))
                                .header(
                                        "X-Hub-Signature-256",
                                        session -> payload(session).signature())
                                .body(ByteArrayBody(session -> payload(session).body()))
                                .check(substring("\"accepted\"")))
                        .injectOpen(atOnceUsers(64)))
                .protocols(http.baseUrl(rig.url())
                        .contentTypeHeader("application/json")
                        .disableWarmUp()
                        .disableCaching())
                .assertions(global().failedRequests().count().is(0L));
    }

    @Override
    public void before() {
        figures = CompletableFuture.supplyAsync(() -> {
            Loopback.pause(WARM_UP);
            long sentBefore = sent.get();
            long deliveredBefore = rig.sink().distinct();
            Loopback.pause(MEASURED);
            return "Events a second: %d stored, %d delivered"
                    .formatted(
                            (sent.get() - sentBefore) / MEASURED.toSeconds(),
                            (rig.sink().distinct() - deliveredBefore) / MEASURED.toSeconds());
        });
    }

    @Override
    public void after() {
        try (rig) {
            boolean all = Loopback.await(Duration.ofMinutes(2), () -> rig.sink().distinct() == sent.get());
            System.out.printf(
                    "%s. Sent %d, delivered %d, duplicates %d%n",
                    figures.join(),
                    sent.get(),
                    rig.sink().distinct(),
                    rig.sink().duplicates());
            if (!all) {
                throw new AssertionError("not every event was delivered");
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Payloads.Payload payload(Session session) {
        return payloads.get(Math.floorMod(session.userId() * 131 + session.getInt("turn"), payloads.size()));
    }
}
