package io.sluice.gateway.feature.alerts.watches;

import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.bridge.Bridges;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.model.bridge.Lineage;
import java.util.List;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * A destination under all its names, since figures and incidents keep the name of their time.
 *
 * @param keys today's comes last. A former name that another destination has taken is left out
 * @param http whether it answers with a status
 */
public record WatchedDestination(List<DestinationKey> keys, boolean http) {
    public static WatchedDestination of(Destination destination, Bridges bridges) {
        DestinationKey key = destination.key();
        Lineage lineage = bridges.standing(key.bridge()).lineage();
        Stream<DestinationKey> former = lineage.formerNames().stream()
                .distinct()
                .filter(name -> lineage.nameNow(name).equals(Optional.of(key.name())))
                .map(name -> new DestinationKey(key.bridge(), name))
                .filter(old -> bridges.find(old) == null);
        return new WatchedDestination(
                Stream.concat(former, Stream.of(key)).toList(),
                destination.target().url() != null);
    }

    public DestinationKey key() {
        return keys.get(keys.size() - 1);
    }

    public boolean answersTo(String name) {
        return keys.stream().anyMatch(key -> key.name().equals(name));
    }

    public static String subject(DestinationKey key) {
        return key.bridge().name() + "/" + key.name();
    }
}
