package io.sluice.gateway.model.bridge;

import io.sluice.gateway.model.Ids;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Which destination of a stored bridge has had which name. A name and a turn stand for one destination until the
 * turns come round, so a delivery that is queued under them finds it, even if it is stored late. Immutable.
 *
 * @param namings oldest first. A destination that has always had its name, and is the first to have it, needs none
 */
public record Lineage(List<Naming> namings) {
    public static final Lineage NONE = new Lineage(List.of());

    /** Why a delivery was cancelled whose destination is gone for good. */
    public static final String REMOVED = "its destination was removed";

    private static final int MOST_OUT_OF_USE = 1000;

    /**
     * @param turn tells the holders of one name apart
     * @param identity the destination's, under all its names. Order and debounce keys are made from it
     * @param until null while it holds, as it does for a removed destination whose deliveries wait for its return
     */
    public record Naming(
            String name,
            int turn,
            String identity,
            @Nullable Instant until) {
        public static Naming first(String name) {
            return new Naming(name, 0, name, null);
        }

        private boolean holds() {
            return until == null;
        }
    }

    /** @param to null if the destination is gone for good */
    public record Move(Naming from, @Nullable Naming to) {}

    /** Of a name that the bridge has now. */
    public Naming current(String name) {
        return of(name).filter(Naming::holds).findAny().orElseGet(() -> Naming.first(name));
    }

    /** Where the deliveries of each ended naming belong, until its turn comes round again. */
    public List<Move> moves() {
        Map<String, Naming> holding =
                namings.stream().filter(Naming::holds).collect(Collectors.toMap(Naming::identity, naming -> naming));
        Map<Map.Entry<String, Integer>, Naming> latest = new LinkedHashMap<>();
        namings.forEach(naming -> latest.put(Map.entry(naming.name(), naming.turn()), naming));
        return latest.values().stream()
                .filter(naming -> !naming.holds())
                .map(ended -> new Move(ended, holding.get(ended.identity())))
                .toList();
    }

    /** Those that today's destinations had before. A delivery that has ended keeps the name that its destination had then. */
    public List<String> formerNames() {
        return moves().stream()
                .filter(move -> move.to() != null)
                .map(move -> move.from().name())
                .toList();
    }

    /** Today's name of the last destination that had this name; empty if it is gone for good. */
    public Optional<String> nameNow(String name) {
        return nameNow(name, last(name).map(Naming::turn).orElse(0), Instant.MAX);
    }

    /**
     * Today's name of the destination that had this name in that turn. Empty if it is gone for good, or if the turn is one
     * that this node has not heard of yet.
     *
     * @param then roughly when, since the turns come round
     */
    public Optional<String> nameNow(String name, int turn, Instant then) {
        List<Naming> holders = of(name).toList();
        if (holders.isEmpty()) {
            return turn == 0 ? Optional.of(name) : Optional.empty();
        }
        long ended = holders.stream()
                .filter(naming -> naming.until() != null && !naming.until().isAfter(then))
                .count();
        return IntStream.range(0, holders.size())
                .boxed()
                .filter(index -> holders.get(index).turn() == turn)
                .min(Comparator.comparingLong(index -> Math.abs(index - ended)))
                .map(index -> holders.get(index).identity())
                .flatMap(identity -> namings.stream()
                        .filter(naming -> naming.holds() && naming.identity().equals(identity))
                        .map(Naming::name)
                        .findAny());
    }

    /**
     * After an edit of the bridge.
     *
     * @param renames from names that it had before, to others that it has after
     * @param cancelled names whose destinations are gone for good
     */
    public Lineage next(
            Set<String> before, Set<String> after, Map<String, String> renames, Set<String> cancelled, Instant now) {
        Lineage next = this;
        for (String name : before) {
            boolean touched = !after.contains(name)
                    || renames.containsKey(name)
                    || renames.containsValue(name)
                    || cancelled.contains(name);
            if (touched && last(name).isEmpty()) {
                next = next.with(name, name);
            }
        }
        Map<String, String> identities = new HashMap<>();
        renames.forEach((old, name) -> identities.put(name, current(old).identity()));
        next = new Lineage(next.namings.stream()
                .map(naming -> naming.holds()
                                && (renames.containsKey(naming.name())
                                        || identities.containsKey(naming.name())
                                        || cancelled.contains(naming.name()))
                        ? new Naming(naming.name(), naming.turn(), naming.identity(), now)
                        : naming)
                .toList());
        for (String name : after) {
            if (identities.containsKey(name)) {
                next = next.with(name, identities.get(name));
            } else if (next.isSpent(name)) {
                next = next.with(name, name + "~" + now);
            }
        }
        return next.trimmed(after);
    }

    /** Whether a new destination of this name would otherwise be taken for another. */
    private boolean isSpent(String name) {
        return of(name).noneMatch(Naming::holds)
                && namings.stream()
                        .anyMatch(naming ->
                                naming.name().equals(name) || naming.identity().equals(name));
    }

    private Lineage with(String name, String identity) {
        int turn = last(name).map(last -> (last.turn() + 1) % Ids.TURNS).orElse(0);
        return new Lineage(Stream.concat(namings.stream(), Stream.of(new Naming(name, turn, identity, null)))
                .toList());
    }

    private Lineage trimmed(Set<String> inUse) {
        List<Naming> outOfUse = namings.stream()
                .filter(naming -> !naming.holds() || !inUse.contains(naming.name()))
                .toList();
        List<Naming> kept = new ArrayList<>(namings);
        kept.removeAll(Set.copyOf(outOfUse.subList(0, Math.max(0, outOfUse.size() - MOST_OUT_OF_USE))));
        return new Lineage(List.copyOf(kept));
    }

    private Optional<Naming> last(String name) {
        return of(name).reduce((earlier, later) -> later);
    }

    private Stream<Naming> of(String name) {
        return namings.stream().filter(naming -> naming.name().equals(name));
    }
}
