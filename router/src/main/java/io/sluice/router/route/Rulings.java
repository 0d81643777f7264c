package io.sluice.router.route;

import io.sluice.router.filter.Filter;
import io.sluice.router.view.EventView;
import java.util.Arrays;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Where one event goes.
 *
 * @param gate of the rules that stand before all the destinations
 * @param destinations one for each, in their order; empty when the gate stopped the event
 */
public record Rulings(Ruling gate, List<Ruling> destinations) {
    public static Rulings stoppedAtGate(Ruling why) {
        return new Rulings(why, List.of());
    }

    /**
     * Never throws.
     *
     * @param firstOnly only the matching destination of highest priority gets the event; of equals, the earliest
     * @param criteria null for a destination that is disabled
     */
    public static <D> Rulings decide(
            EventView event,
            Filter gate,
            boolean firstOnly,
            List<D> destinations,
            Function<D, @Nullable Criteria> criteria) {
        Ruling atGate = Ruling.of(gate, event);
        if (!atGate.matched()) {
            return stoppedAtGate(atGate);
        }
        Ruling[] rulings = new Ruling[destinations.size()];
        int winner = -1;
        long toBeat = Long.MIN_VALUE;
        for (int i = 0; i < rulings.length; i++) {
            Criteria wanted = criteria.apply(destinations.get(i));
            if (wanted == null) {
                rulings[i] = Ruling.Plain.DISABLED;
            } else if (wanted.priority() > toBeat) {
                rulings[i] = wanted.judge(event);
                if (firstOnly && rulings[i].matched()) {
                    winner = i;
                    toBeat = wanted.priority();
                }
            }
        }
        for (int i = 0; winner >= 0 && i < rulings.length; i++) {
            // One that could not have won was never judged.
            if (i != winner && (rulings[i] == null || rulings[i].matched())) {
                rulings[i] = new Ruling.Outranked(winner);
            }
        }
        return new Rulings(atGate, Arrays.asList(rulings));
    }

    public boolean matched(int destination) {
        return gate.matched() && destinations.get(destination).matched();
    }

    public boolean allMatched() {
        for (int i = 0; i < destinations.size(); i++) {
            if (!destinations.get(i).matched()) {
                return false;
            }
        }
        return gate.matched();
    }
}
