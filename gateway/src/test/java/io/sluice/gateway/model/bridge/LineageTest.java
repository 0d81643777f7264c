package io.sluice.gateway.model.bridge;

import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.model.Ids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;

class LineageTest {
    private static final List<String> NAMES = List.of("a", "b", "c", "d");

    /** A delivery as it is stored, and the destination that it was meant for. */
    private record Queued(Lineage.Naming naming, Instant at, int destination) {}

    /** The model numbers the destinations, and so never confuses two. */
    @Property(tries = 200, seed = "1")
    void aDeliveryFindsItsOwnDestinationOrNoneAfterAnyRenamesAndRemovals(@ForAll long seed) {
        Random random = new Random(seed);
        Map<String, Integer> bridge = Map.of("a", 0, "b", 1);
        int made = 2;
        Lineage lineage = Lineage.NONE;
        List<Queued> queued = new ArrayList<>();
        for (int edit = 0; edit < 12; edit++) {
            for (Map.Entry<String, Integer> one : bridge.entrySet()) {
                queued.add(new Queued(lineage.current(one.getKey()), Instant.ofEpochSecond(2L * edit), one.getValue()));
            }
            List<String> free = new ArrayList<>(NAMES);
            Collections.shuffle(free, random);
            Map<String, Integer> next = new TreeMap<>();
            Map<String, String> renames = new HashMap<>();
            Set<String> cancelled = new HashSet<>();
            for (String old : new TreeSet<>(bridge.keySet())) {
                if (random.nextInt(4) == 0) {
                    cancelled.add(old);
                } else {
                    String name = free.remove(0);
                    next.put(name, bridge.get(old));
                    if (!name.equals(old)) {
                        renames.put(old, name);
                    }
                }
            }
            if (!free.isEmpty() && random.nextBoolean()) {
                next.put(free.get(0), made++);
            }
            lineage = lineage.next(
                    bridge.keySet(), next.keySet(), renames, cancelled, Instant.ofEpochSecond(2L * edit + 1));
            bridge = next;
            check(lineage, bridge, queued, Instant.ofEpochSecond(2L * (edit + 1 - Ids.TURNS)));
        }
    }

    /** @param tooOld the turn of what was queued until then may have come round again */
    private static void check(Lineage lineage, Map<String, Integer> bridge, List<Queued> queued, Instant tooOld) {
        for (Queued delivery : queued) {
            Optional<String> expected = bridge.keySet().stream()
                    .filter(name -> bridge.get(name) == delivery.destination())
                    .findAny();
            Lineage.Naming stored = delivery.naming();
            assertThat(lineage.nameNow(stored.name(), stored.turn(), delivery.at()))
                    .isEqualTo(expected);
            assertThat(lineage.nameNow(
                            stored.name(), stored.turn(), delivery.at().plusSeconds(2)))
                    .as("when it ended just after the next edit")
                    .isEqualTo(expected);
            if (!delivery.at().isAfter(tooOld)) {
                continue;
            }
            Optional<Lineage.Naming> moved = lineage.moves().stream()
                    .filter(move -> move.from().name().equals(stored.name())
                            && move.from().turn() == stored.turn())
                    .map(move -> Optional.ofNullable(move.to()))
                    .findAny()
                    .orElse(Optional.of(stored));

            assertThat(moved).isEqualTo(expected.map(lineage::current));
            assertThat(lineage.nameNow(stored.name(), stored.turn(), Instant.MAX))
                    .isEqualTo(expected);
            moved.ifPresent(now -> assertThat(now.identity()).isEqualTo(stored.identity()));
        }
    }
}
