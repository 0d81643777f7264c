package io.sluice.gateway.catalog;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.bridge.Transformations;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.bridge.Bridge;
import io.sluice.gateway.model.bridge.Bridges;
import io.sluice.gateway.model.bridge.Lineage;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The file and what is stored beside it, compiled. Immutable, so threads may share it. */
public final class CatalogView {
    private final Config file;
    private final StoredItems storedItems;
    private final Map<BridgeKey, BridgeEntry> entries;
    private final Map<ItemKey, CatalogEntry> ofFeatures;
    private final Instant staleAt;

    /** With nothing compiled yet. */
    CatalogView(Config file, StoredItems storedItems) {
        this(file, storedItems, Map.of(), Map.of());
    }

    /** @param entries the file's first, so that they win an alias */
    CatalogView(
            Config file,
            StoredItems storedItems,
            Map<BridgeKey, BridgeEntry> entries,
            Map<ItemKey, CatalogEntry> ofFeatures) {
        this.ofFeatures = ofFeatures;
        this.file = file;
        this.storedItems = storedItems;
        this.entries = entries;
        staleAt = entries.values().stream()
                .map(BridgeEntry::staleAt)
                .min(Comparator.naturalOrder())
                .orElse(Instant.MAX);
    }

    public @Nullable BridgeEntry bridge(BridgeKey key) {
        return entries.get(key);
    }

    public List<BridgeEntry> bridges(String tenant) {
        return entries.values().stream()
                .filter(entry -> entry.bridge().key().tenant().equals(tenant))
                .toList();
    }

    public @Nullable CatalogEntry entry(ItemKey key) {
        return key.kind() == ItemKind.BRIDGE ? bridge(key.bridge()) : ofFeatures.get(key);
    }

    /** What features have compiled, for every tenant. */
    public Stream<CatalogEntry> featureEntries() {
        return ofFeatures.values().stream();
    }

    public @Nullable Item item(ItemKey key) {
        return storedItems.find(key);
    }

    public List<Item> items(String tenant, ItemKind kind) {
        return storedItems.of(tenant, kind).toList();
    }

    /** The names of the bridges that use each thing, and of other entries with their kind, as in "alert:NAME". */
    public Map<ItemKey, List<String>> users(String tenant) {
        Map<ItemKey, List<String>> users = new HashMap<>();
        allEntries().filter(entry -> entry.key().tenant().equals(tenant)).forEach(entry -> {
            ItemKey user = entry.key();
            String name =
                    user.kind() == ItemKind.BRIDGE ? user.name() : user.kind().label() + ":" + user.name();
            for (ItemKey used : entry.uses().keySet()) {
                users.computeIfAbsent(used, key -> new ArrayList<>()).add(name);
            }
        });
        return users;
    }

    /** Those of the file, as they are written. */
    public Map<String, ObjectNode> fileTransformations() {
        return file.transformations().written();
    }

    /** The tenant's own, over those of the file. It blocks, so keep it off the event loops. */
    public Transformations transformations(String tenant) {
        return Transformations.joined(List.of(file.transformations(), storedItems.transformations(tenant)));
    }

    /** For planning bridges that use what these changes store. Nothing is compiled again. */
    public CatalogView assuming(List<Edit> changes) {
        return new CatalogView(file, storedItems.after(changes), entries, ofFeatures);
    }

    public Config file() {
        return file;
    }

    public StoredItems storedItems() {
        return storedItems;
    }

    public Collection<BridgeEntry> entries() {
        return entries.values();
    }

    Stream<CatalogEntry> allEntries() {
        return Stream.concat(entries().stream(), featureEntries());
    }

    boolean isStale() {
        return !staleAt.isAfter(Instant.now());
    }

    public Config config() {
        Map<BridgeKey, Bridges.Standing> standings = new HashMap<>();
        List<Bridge> bridges = new ArrayList<>();
        entries.forEach((key, entry) -> {
            Item item = entry.item();
            Lineage lineage = item == null ? inherited(entry.bridge()) : StoredBridge.lineageOf(item);
            standings.put(key, new Bridges.Standing(item == null ? null : item.createdAt(), entry.error(), lineage));
            bridges.add(
                    item != null || lineage.equals(Lineage.NONE)
                            ? entry.bridge()
                            : entry.bridge().following(lineage));
        });
        return file.with(new Bridges(bridges, standings));
    }

    /** A bridge of the file shares its deliveries with a stored one that it overrides, so both must mean the same by a name. */
    private Lineage inherited(Bridge ofFile) {
        Item overridden = storedItems.find(ItemKey.of(ofFile.key()));
        if (overridden == null) {
            return Lineage.NONE;
        }
        Set<String> names = ofFile.destinations().stream()
                .map(destination -> destination.key().name())
                .collect(Collectors.toSet());
        return StoredBridge.lineageOf(overridden).next(Set.of(), names, Map.of(), Set.of(), overridden.updatedAt());
    }
}
