package io.sluice.gateway.catalog.keys;

import io.sluice.gateway.catalog.store.CatalogStore;
import io.sluice.gateway.catalog.store.KeyCheck;
import io.sluice.gateway.pipeline.auth.HandshakeKeys;
import io.sluice.gateway.pipeline.rejected.Proofs;
import io.sluice.gateway.platform.postgres.Database;
import io.sluice.gateway.platform.sealed.SealedColumn;
import io.sluice.gateway.platform.support.Vault;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.Stream;

/**
 * Encrypts all that the database holds under a vault's first key, while nodes go on working. Each page commits by itself
 * and opens before and after, so it may stop anywhere. It blocks.
 */
public record KeyRotation(Database database, Vault vault) {
    /** Without these, bridges stop working. They are few enough for a reload to read them all. */
    private static final List<SealedColumn> VITAL = List.of(HandshakeKeys.SEALED, CatalogStore.SEALED);
    /** The vital ones go last, so that a reload which finds them done can trust that the rest is. */
    private static final List<SealedColumn> ALL =
            Stream.concat(Stream.of(Proofs.SEALED), VITAL.stream()).toList();

    private static final int MOST_PASSES = 5;
    private static final long PAUSE_MILLIS = 200;
    private static final int MOST_NAMED = 20;

    /**
     * What became of one column.
     *
     * @param changed by all passes, where the other counts are the last one's
     * @param unreadablePlaces the first few
     */
    public record Tally(
            SealedColumn column,
            long total,
            long changed,
            long underOldKey,
            long unreadable,
            List<List<String>> unreadablePlaces) {
        public String describe() {
            return "%s: %d in all, %d encrypted again%s"
                    .formatted(
                            column.title(),
                            total,
                            changed,
                            unreadable == 0 ? "" : ", " + unreadable + " that none of these keys decrypts");
        }
    }

    /** @param obstacles why the other keys must be kept; empty if they can be removed */
    public record Result(List<Tally> tallies, List<String> obstacles) {}

    /** Changes nothing unless every running node encrypts with the first key, and so can decrypt what this writes. */
    public Result run() throws InterruptedException {
        List<String> nodes = nodesNotReady(false);
        if (!nodes.isEmpty()) {
            return new Result(List.of(), nodes);
        }
        List<Tally> tallies = new ArrayList<>();
        // Before the passes, so that they cover what a node's spool has just added.
        List<String> obstacles = new ArrayList<>(nodesNotReady(true));
        for (SealedColumn column : ALL) {
            Tally tally = sealAgain(column);
            tallies.add(tally);
            if (tally.underOldKey() > 0) {
                obstacles.add("Some " + column.title() + " were in use, and are still under an old key.");
            }
            if (VITAL.contains(column)) {
                tally.unreadablePlaces()
                        .forEach(place -> obstacles.add("None of these keys decrypts " + name(place)
                                + ". Add its key to secrets_key, or else delete it and create it again."));
            }
        }
        if (obstacles.isEmpty()) {
            obstacles.addAll(nodesNotReady(false));
        }
        if (obstacles.isEmpty()) {
            new KeyCheck(database, vault).sameAsLast().await();
        }
        return new Result(tallies, obstacles);
    }

    /** Why a running node must not go from this vault's keys to the next one's; empty if it may. */
    public Optional<String> whyNotChangeTo(Vault next) {
        List<String> kept = next.keyIds();
        if (!kept.contains(vault.first().id())) {
            return Optional.of(
                    "this node encrypts with a key that was removed, and what is stored may need it. To change the key, list both: [new, old]");
        }
        return kept.containsAll(vault.keyIds())
                ? Optional.empty()
                : lostBy(next)
                        .map(
                                item -> item
                                        + " is still encrypted with a key that was removed. Put it back, and run: sluice rotate-secrets-key");
    }

    /** Names something vital that this vault opens, and the next would not. */
    public Optional<String> lostBy(Vault next) {
        List<String> kept = next.keyIds();
        List<String> lost = new ArrayList<>();
        VITAL.forEach(column -> column.forEachPage(
                database,
                vault,
                page -> page.stream()
                        .filter(value -> value.opened() != null
                                && !kept.contains(value.opened().key().id()))
                        .findFirst()
                        .ifPresent(value -> lost.add(name(value.place())))));
        return lost.stream().findFirst();
    }

    /** Goes over it until a whole pass finds nothing to do, since a write may have been on its way. */
    private Tally sealAgain(SealedColumn column) throws InterruptedException {
        Tally tally = pass(column, 0);
        for (int passes = 1; tally.underOldKey() > 0 && passes < MOST_PASSES; passes++) {
            Thread.sleep(PAUSE_MILLIS);
            tally = pass(column, tally.changed());
        }
        return tally;
    }

    private Tally pass(SealedColumn column, long changedBefore) {
        LongAdder total = new LongAdder();
        LongAdder changed = new LongAdder();
        LongAdder underOldKey = new LongAdder();
        LongAdder unreadable = new LongAdder();
        List<List<String>> places = new ArrayList<>();
        column.forEachPage(database, vault, page -> {
            List<SealedColumn.Value> old = new ArrayList<>();
            for (SealedColumn.Value value : page) {
                if (value.opened() == null) {
                    unreadable.increment();
                    if (places.size() < MOST_NAMED) {
                        places.add(value.place());
                    }
                } else if (!value.opened().key().equals(vault.first())) {
                    old.add(value);
                }
            }
            total.add(page.size());
            underOldKey.add(old.size());
            changed.add(column.sealAgain(database, vault, old));
        });
        return new Tally(
                column, total.sum(), changedBefore + changed.sum(), underOldKey.sum(), unreadable.sum(), places);
    }

    /** @param disksToo whether what a node keeps in its data_dir counts */
    private List<String> nodesNotReady(boolean disksToo) throws InterruptedException {
        String first = vault.first().id();
        return new RunningNodes(database)
                .thatStay(node -> !first.equals(node.firstKeyId()) || (disksToo && node.diskBehind())).stream()
                        .map(node -> {
                            if (node.firstKeyId() == null) {
                                return "A node has not said which keys it has. Let it finish starting, or upgrade it.";
                            }
                            return "The node that is " + node.name()
                                    + (first.equals(node.firstKeyId())
                                            ? " has not yet imported its spool, or rewritten the copies beside it. If this lasts, its log says why."
                                            : " encrypts with another key. Give it this secrets_key, and reload or restart it.");
                        })
                        .distinct()
                        .toList();
    }

    /** A place is a tenant, a kind and a name. */
    private static String name(List<String> place) {
        return "the " + place.get(1) + " \"" + place.get(2) + "\" of the tenant " + place.get(0);
    }
}
