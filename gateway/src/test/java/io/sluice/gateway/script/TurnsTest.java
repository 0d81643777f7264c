package io.sluice.gateway.script;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;

class TurnsTest {
    private final Turns<Integer> turns = new Turns<>(2, 5, 3);

    @Test
    void oneOwnerNeverHasEveryWorker() {
        turns.offer("loop", 1);
        turns.offer("loop", 2);
        assertThat(turns.next().work()).isEqualTo(1);
        assertThat(turns.next()).isNull();

        turns.offer("shop", 3);
        assertThat(turns.next().work()).isEqualTo(3);
    }

    @Test
    void aNewcomerGoesBeforeThoseWhoHaveJustHadATurn() {
        List.of("a", "a", "b", "b").forEach(owner -> turns.offer(owner, 0));
        turns.next();
        turns.next();
        turns.offer("shop", 0);
        assertThat(turns.next()).isNull();

        turns.finished("a");
        assertThat(turns.next().owner()).isEqualTo("shop");
    }

    @Test
    void aFullQueueRefusesOnlyThoseWhoAreInIt() {
        assertThat(List.of("a", "a", "a", "a", "b", "b", "b", "shop").stream().map(owner -> turns.offer(owner, 0)))
                .containsExactly(true, true, true, false, true, true, false, true);
    }
}
