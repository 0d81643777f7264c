package io.sluice.gateway.catalog;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Bridges;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.Transformations;
import io.sluice.gateway.event.BridgeKey;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The file and what is stored beside it, compiled. Immutable, so threads may share it. */
public final class CatalogView {
    private final Config file;
    private final Holdings holdings;
    private final Map<BridgeKey, BridgeEntry> entries;
    private final Map<ItemKey, AlertEntry> alerts;
    private final Instant staleAt;

    /** @param entries the file's first, so that they win an alias */
    CatalogView(Config file, Holdings holdings, Map<BridgeKey, BridgeEntry> entries) {
        this(file, holdings, entries, Map.of());
    }

    CatalogView(Config file, Holdings holdings, Map<BridgeKey, BridgeEntry> entries, Map<ItemKey, AlertEntry> alerts) {
        this.alerts = alerts;
        this.file = file;
        this.holdings = holdings;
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

    public @Nullable AlertEntry alert(ItemKey key) {
        return alerts.get(key);
    }

    /** Of every tenant. */
    public Collection<AlertEntry> alerts() {
        return alerts.values();
    }

    public @Nullable Item item(ItemKey key) {
        return holdings.find(key);
    }

    public List<Item> items(String tenant, ItemKind kind) {
        return holdings.of(tenant, kind).toList();
    }

    /** The names of the bridges that use each thing, and of the alerts, as "alert:NAME". */
    public Map<ItemKey, List<String>> users(String tenant) {
        Map<ItemKey, List<String>> users = new HashMap<>();
        for (BridgeEntry entry : bridges(tenant)) {
            entry.uses()
                    .keySet()
                    .forEach(used -> users.computeIfAbsent(used, key -> new ArrayList<>())
                            .add(entry.bridge().key().name()));
        }
        for (AlertEntry entry : alerts()) {
            if (entry.key().tenant().equals(tenant)) {
                entry.uses()
                        .keySet()
                        .forEach(used -> users.computeIfAbsent(used, key -> new ArrayList<>())
                                .add("alert:" + entry.key().name()));
            }
        }
        return users;
    }

    /** Those of the file, as they are written. */
    public Map<String, ObjectNode> fileTransformations() {
        return file.transformations().written();
    }

    /** The tenant's own, over those of the file. It blocks, so keep it off the event loops. */
    public Transformations transformations(String tenant) {
        return Transformations.joined(List.of(file.transformations(), holdings.transformations(tenant)));
    }

    Config file() {
        return file;
    }

    Holdings holdings() {
        return holdings;
    }

    Collection<BridgeEntry> entries() {
        return entries.values();
    }

    boolean isStale() {
        return !staleAt.isAfter(Instant.now());
    }

    Config config() {
        Map<BridgeKey, Bridges.Standing> standings = new HashMap<>();
        entries.forEach((key, entry) -> standings.put(
                key,
                new Bridges.Standing(entry.item() == null ? null : entry.item().createdAt(), entry.error())));
        return file.with(new Bridges(
                entries.values().stream().map(BridgeEntry::bridge).toList(),
                standings,
                file.bridges().inFile()));
    }
}
