package io.sluice.gateway.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.config.PostgresAddress;
import io.sluice.gateway.event.Attempt;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.DeliveryStatus;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.harness.TestDatabase;
import io.vertx.core.Vertx;
import io.vertx.junit5.VertxExtension;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.ExtendWith;

@ExtendWith(VertxExtension.class)
class SettlementWriterTest {
    @Test
    void aWriteWhoseReplyWasLostCanBeMadeAgain(Vertx vertx) {
        TestDatabase database = TestDatabase.create();
        PostgresAddress address = PostgresAddress.parse(database.url(), Path::of);
        Migrations.apply(address);
        SettlementWriter writer =
                new SettlementWriter(new Databases(vertx, address).forHotPath("test", Duration.ofSeconds(30)));
        Settlement first = delivered("first");

        writer.write(List.of(first)).await();
        writer.write(List.of(first, delivered("second"))).await();

        assertThat(database.sql("SELECT destination FROM delivery_log")).containsExactlyInAnyOrder("first", "second");
    }

    private static Settlement delivered(String destination) {
        BridgeKey bridge = new BridgeKey("default", "shop");

        Instant now = Instant.now();
        return Settlement.after(
                new Delivery(
                        Ids.delivery(Ids.newEvent(), 1),
                        new DestinationKey(bridge, destination),
                        0,
                        0,
                        0,
                        now,
                        false,
                        new Lease(1, 0, System::nanoTime),
                        0),
                new Attempt(1, now, 1, 200, new byte[0], null, null),
                DeliveryStatus.DELIVERED,
                0);
    }
}
