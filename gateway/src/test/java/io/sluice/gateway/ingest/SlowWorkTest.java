package io.sluice.gateway.ingest;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.event.BridgeKey;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;

class SlowWorkTest {
    @Test
    void aBridgeWhoseWorkHangsFillsOnlyItsOwnQueue() throws Exception {
        Vertx vertx = Vertx.vertx();
        SlowWork work = new SlowWork();
        Semaphore gate = new Semaphore(0);
        CompletableFuture<List<String>> results = new CompletableFuture<>();
        try {
            vertx.runOnContext(ignored -> {
                Future<String> last = null;
                for (int i = 0; i < 2000; i++) {
                    last = work.run(
                            new BridgeKey("default", "stuck"),
                            false,
                            () -> {
                                gate.acquire();
                                return "ran";
                            },
                            "overloaded");
                }
                Future<String> other = work.run(new BridgeKey("default", "other"), false, () -> "ran", "overloaded");
                Future.all(last, other).onSuccess(both -> results.complete(both.list()));
            });

            assertThat(results.get(45, TimeUnit.SECONDS)).containsExactly("overloaded", "ran");
        } finally {
            gate.release(2000);
            vertx.close().await();
        }
    }
}
