package io.sluice.gateway.catalog;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.router.Json;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The changes that one caller can make to bridges.
 *
 * @param setsAliases whether it holds the admin key
 * @param ifMatch the header of that name
 */
public record BridgePlans(
        String tenant, boolean setsAliases, @Nullable String ifMatch) {
    private static final int LONGEST_NAME = 64;

    public Edit.Plan create(ObjectNode given) {
        return now -> {
            requireFree(now, given.path("name").asText());
            return store(now, BridgeDraft.of(now, tenant, given, null), null);
        };
    }

    /** Without "active", it stays as active as it was. */
    public Edit.Plan replace(String name, ObjectNode given) {
        return now -> {
            BridgeEntry earlier = changeable(now, name);
            if (given.hasNonNull("name") && !given.path("name").asText().equals(name)) {
                throw EditRefused.invalid(
                        "name", "cannot be changed, since URLs and history hang on it; duplicate the bridge instead");
            }
            ObjectNode named =
                    Json.object().put("name", name).<ObjectNode>setAll(given).put("name", name);
            if (!named.hasNonNull("active")) {
                named.put("active", earlier.active());
            }
            return store(now, BridgeDraft.of(now, tenant, named, null), earlier);
        };
    }

    /** Compiles nothing first, so that it also works on a bridge with an error. */
    public Edit.Plan activate(String name, boolean active) {
        return now -> {
            Item item = requireNonNull(changeable(now, name).item());
            StoredBridge stored = opened(item);
            Definition changed = new Definition(
                    stored.definition().shown().deepCopy().put("active", active),
                    stored.definition().actual().deepCopy().put("active", active));
            return new Edit(
                    item.key(),
                    new StoredBridge(changed, stored.retired()).item(item.key(), item),
                    Edit.Revealed.NOTHING);
        };
    }

    /** @param copy null takes the first free name of NAME-copy, NAME-copy-2 and so on */
    public Edit.Plan duplicate(String name, @Nullable String copy, boolean active) {
        return now -> {
            ObjectNode whole = opened(requireNonNull(changeable(now, name).item()))
                    .definition()
                    .actual()
                    .deepCopy();
            String chosen = copy != null ? copy : freeName(now, name);
            requireFree(now, chosen);
            whole.put("name", chosen)
                    .put("active", active)
                    .withObjectProperty("source")
                    .remove("aliases");
            return store(now, new BridgeDraft(BridgeDraft.read(now, tenant, whole, null), Edit.Revealed.NOTHING), null);
        };
    }

    public Edit.Plan rotate(String name, Rotation rotation) {
        return now -> {
            Item item = requireNonNull(changeable(now, name).item());
            return rotation.of(now, item, opened(item));
        };
    }

    public Edit.Plan delete(String name) {
        return now -> new Edit(requireNonNull(changeable(now, name).item()).key(), null, Edit.Revealed.NOTHING);
    }

    /** What is wrong with a bridge's aliases, which its own readers cannot know. */
    public void checkAliases(CatalogView now, Bridge bridge) {
        BridgeEntry earlier = now.bridge(bridge.key());
        List<String> had =
                earlier == null ? List.of() : earlier.bridge().source().aliases();
        List<String> aliases = bridge.source().aliases();
        if (!setsAliases && !Set.copyOf(aliases).equals(Set.copyOf(had))) {
            throw new EditRefused(403, "source.aliases", "only the gateway's admin key sets aliases");
        }
        Set<String> added = new HashSet<>(aliases);
        had.forEach(added::remove);
        for (BridgeEntry other : now.entries()) {
            for (String alias : other.bridge().source().aliases()) {
                if (added.contains(alias)) {
                    throw new EditRefused(
                            409,
                            "source.aliases",
                            "\"" + alias + "\" is already an alias of \""
                                    + other.bridge().key() + "\"");
                }
            }
        }
    }

    private Edit store(CatalogView now, BridgeDraft draft, @Nullable BridgeEntry earlier) {
        checkAliases(now, draft.bridge());
        ItemKey key = ItemKey.of(draft.bridge().key());
        Item item = earlier == null ? null : earlier.item();
        StoredBridge stored = new StoredBridge(
                draft.definition(),
                item == null ? List.of() : StoredBridge.of(item).retired());
        return new Edit(key, stored.item(key, item), draft.revealed());
    }

    private BridgeEntry changeable(CatalogView now, String name) {
        BridgeEntry entry = now.bridge(new BridgeKey(tenant, name));
        if (entry == null) {
            throw EditRefused.notFound(ItemKind.BRIDGE);
        }
        if (entry.item() == null) {
            throw EditRefused.inFile(ItemKind.BRIDGE);
        }
        Edit.requireMatch(ifMatch, entry.etag());
        return entry;
    }

    private static StoredBridge opened(Item item) {
        if (item.hidden() == null) {
            throw new EditRefused(
                    409,
                    "This bridge's credentials were encrypted under another secrets_key. Put it again with new ones, or delete it.");
        }
        return StoredBridge.of(item);
    }

    private void requireFree(CatalogView now, String name) {
        if (now.bridge(new BridgeKey(tenant, name)) != null) {
            throw new EditRefused(409, "name", "there is already a bridge named \"" + name + "\"");
        }
    }

    private String freeName(CatalogView now, String name) {
        return IntStream.iterate(1, number -> number + 1)
                .mapToObj(number -> number == 1 ? "-copy" : "-copy-" + number)
                .map(suffix -> name.substring(0, Math.min(name.length(), LONGEST_NAME - suffix.length())) + suffix)
                .filter(candidate -> now.bridge(new BridgeKey(tenant, candidate)) == null)
                .findFirst()
                .orElseThrow();
    }
}
