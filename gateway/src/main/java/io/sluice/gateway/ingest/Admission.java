package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.RateLimit;
import io.sluice.gateway.delivery.Deferrals;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.limits.Charge;
import io.sluice.gateway.limits.Grant;
import io.sluice.gateway.limits.Limits;
import io.sluice.gateway.limits.Quota;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.store.KeyClaim;
import io.sluice.gateway.store.NewEvent;
import io.sluice.gateway.support.LoopClock;
import io.sluice.gateway.support.Throttle;
import io.vertx.core.Future;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.BiConsumer;
import org.jspecify.annotations.Nullable;

/** The step before the commit: rate limits, and the window in which Redis knows a repeat. For one verticle. */
final class Admission {
    /** Repeats mostly come soon. PostgreSQL catches the rest, so Redis need not hold a whole day of keys. */
    private static final Duration LONGEST_IN_REDIS = Duration.ofMinutes(10);

    /** Redis only speeds up the answer to a repeat. This bounds its memory and work when new keys pour in. */
    private static final int MOST_REMEMBERED_EACH_SECOND = 1000;

    /** Remembered keys ride with the next batch's call. If none comes within this long, they go alone. */
    private static final long FLUSH_MILLIS = 25;

    private final Limits limits;
    private final Presence presence;
    private final Throttle remembering = new Throttle(MOST_REMEMBERED_EACH_SECOND);
    private List<Limits.Sighting> unsent = new ArrayList<>();
    private final LoopClock clock;
    private final Deferrals deferrals;
    private boolean flushDue;

    Admission(LoopClock clock, Limits limits, Deferrals deferrals, Presence presence) {
        this.clock = clock;
        this.deferrals = deferrals;
        this.limits = limits;
        this.presence = presence;
    }

    /** Answers every ticket, unless it fails, which it does only when the database does. */
    Future<?> admitAndCommit(List<Ticket> batch, Committer committer) {
        return Future.succeededFuture(batch)
                .compose(this::admit)
                .compose(committer::commit)
                .onSuccess(this::remember);
    }

    /** Answers the tickets that are over a limit or known repeats, and gives those that are to be written. */
    private Future<List<Ticket>> admit(List<Ticket> batch) {
        String incarnation = limits.hasWindow() ? presence.incarnation() : null;
        List<Charge> charges = new ArrayList<>();
        List<String> keys = new ArrayList<>();
        for (Ticket ticket : batch) {
            ticket.incarnation = incarnation;
            charges.addAll(charges(ticket));
            forEachKey(ticket, (key, event) -> keys.add(key));
        }
        return limits.exchange(charges, keys, takeUnsent()).map(answer -> {
            Iterator<Grant> grants = answer.grants().iterator();
            List<Ticket> admitted = new ArrayList<>(batch.size());
            for (Ticket ticket : batch) {
                if (withinLimit(ticket, grants)) {
                    noteRepeats(ticket, answer.seen());
                    admitted.add(ticket);
                }
            }
            return admitted;
        });
    }

    /** Only after the commit: a key marked before a write that fails would turn the sender's retry away. */
    private void remember(List<Ticket> committed) {
        for (Ticket ticket : committed) {
            forEachKey(ticket, (key, event) -> {
                if (!ticket.duplicates.containsKey(event.event().id()) && remembering.tryPass()) {
                    long lifetime =
                            Math.min(requireNonNull(event.claim()).window().toMillis(), LONGEST_IN_REDIS.toMillis());
                    unsent.add(new Limits.Sighting(key, event.event().id(), lifetime));
                }
            });
        }
        if (!flushDue && !unsent.isEmpty()) {
            flushDue = true;
            clock.after(FLUSH_MILLIS, this::flush);
        }
    }

    private void flush() {
        flushDue = false;
        if (!unsent.isEmpty()) {
            limits.exchange(List.of(), List.of(), takeUnsent());
        }
    }

    private List<Limits.Sighting> takeUnsent() {
        List<Limits.Sighting> taken = unsent;
        unsent = new ArrayList<>();
        return taken;
    }

    private List<Charge> charges(Ticket ticket) {
        RateLimit limit = limit(ticket);
        if (limit == null) {
            return List.of();
        }
        Quota quota = Quota.forSource(ticket.submission.bridge().key(), limit);
        int events = ticket.submission.events().size();
        if (!limit.defer()) {
            return List.of(new Charge(quota, events));
        }
        // Each event is deferred or not by itself, and none goes ahead of those that are waiting.
        ticket.behindDeferred = deferrals.hasBacklog(ticket.submission.bridge().key());
        return Collections.nCopies(ticket.behindDeferred ? 0 : events, new Charge(quota, 1));
    }

    private boolean withinLimit(Ticket ticket, Iterator<Grant> grants) {
        RateLimit limit = limit(ticket);
        if (limit == null) {
            return true;
        }
        if (limit.defer()) {
            for (int i = 0; i < ticket.deferredMillis.length; i++) {
                boolean over = ticket.behindDeferred || !grants.next().granted();
                if (over && !ticket.submission.events().get(i).routes().isEmpty()) {
                    ticket.deferredMillis[i] =
                            deferrals.defer(ticket.submission.bridge().key(), limit);
                }
            }
            return true;
        }
        Grant grant = grants.next();
        if (!grant.granted()) {
            ticket.reply.complete(Refusals.overLimit(grant.waitMillis()));
        }
        return grant.granted();
    }

    private static @Nullable RateLimit limit(Ticket ticket) {
        return ticket.charged ? ticket.submission.bridge().source().rateLimit() : null;
    }

    /** A request of nothing but repeats is answered now, since its first copy is committed. It is still recorded. */
    private void noteRepeats(Ticket ticket, Map<String, UUID> seen) {
        if (seen.isEmpty()) {
            return;
        }
        Instant now = Instant.now();
        forEachKey(ticket, (key, event) -> {
            UUID first = seen.get(key);
            if (first != null
                    && Ids.time(first)
                            .plus(requireNonNull(event.claim()).window())
                            .isAfter(now)) {
                ticket.duplicates.put(event.event().id(), first);
            }
        });
        if (ticket.duplicates.size() == ticket.submission.events().size()) {
            ticket.acknowledge();
        }
    }

    private static void forEachKey(Ticket ticket, BiConsumer<String, NewEvent> action) {
        if (ticket.incarnation == null) {
            return;
        }
        for (Outcome.Routed routed : ticket.submission.events()) {
            KeyClaim claim = routed.event().claim();
            if (claim != null) {
                action.accept("seen:" + ticket.incarnation + ":" + claim.hash(), routed.event());
            }
        }
    }
}
