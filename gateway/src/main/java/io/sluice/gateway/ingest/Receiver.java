package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.config.Bridges;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.SourceFormat;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.store.HandshakeKeys;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpServerRequest;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Supplier;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The path of a request, from its headers to its reply. For one verticle. */
final class Receiver {
    private static final Logger LOG = LoggerFactory.getLogger(Receiver.class);

    private static final Outcome.Refused BROKEN =
            new Outcome.Refused(new Problem(503, "This bridge cannot take requests just now.", 60));

    private final IngestVerticle.Shared shared;
    private final ConnectionWatch connections;
    private final GroupCommit commit;
    private final RuleRunner rules;
    private final Authenticator authenticator;
    private final SideRecords sideRecords;
    private final Replies replies;
    private final Visitors visitors;

    Receiver(
            Vertx vertx,
            IngestVerticle.Shared shared,
            ConnectionWatch connections,
            GroupCommit commit,
            Visitors visitors) {
        this.visitors = visitors;
        this.shared = shared;
        this.connections = connections;
        this.commit = commit;
        HandshakeKeys keys =
                new HandshakeKeys(shared.databases().forHotPath("keys", Duration.ofSeconds(3)), shared.vault());
        rules = new RuleRunner(shared.workers());
        authenticator = new Authenticator(Clock.systemUTC(), shared, rules, new Documents(vertx), keys);
        sideRecords = new SideRecords(commit);
        replies = new Replies(vertx, shared.metrics());
    }

    void handle(HttpServerRequest request) {
        long startNanos = System.nanoTime();
        Config config = shared.config().get();
        Bridges.Match match = config.bridges().locate(requireNonNullElse(request.path(), ""));
        if (match == null) {
            if (visitors.answer(request)) {
                return;
            }
            connections.began(request.connection(), null);
            if (!shared.health().answer(request)) {
                replies.send(request, null, Refusals.NO_BRIDGE, startNanos);
            }
            connections.answered(request.connection());
            return;
        }
        if (!match.bridge().active()
                && config.bridges().standing(match.bridge().key()).error() != null) {
            // Nothing is recorded, since it is not known where this bridge's credentials lie.
            connections.began(request.connection(), null);
            replies.send(request, match.bridge().key(), BROKEN, startNanos);
            connections.answered(request.connection());
            return;
        }
        Upload upload = new Upload(request, match.bridge().key(), config.server(), shared.budget());
        connections.began(request.connection(), upload);
        upload.read()
                .compose(refusal -> {
                    UUID id = Ids.newEvent();
                    return receive(() -> Arrival.of(id, request, config, match, upload.body()), refusal, upload);
                })
                .otherwise(Receiver::unexpected)
                .onSuccess(outcome -> {
                    upload.release();
                    connections.answered(request.connection());
                    replies.send(request, match.bridge().key(), outcome, startNanos);
                });
    }

    Future<List<Rehearsal.Stored>> store(Rehearsal rehearsal) {
        return rehearsal.store(submission -> submit(submission, 0));
    }

    /** @param arrival asked again for a refusal's record, since keeping the first would keep its tree in memory */
    private Future<Outcome> receive(Supplier<Arrival> arrival, Optional<Outcome.Refused> unreadable, Upload upload) {
        return settle(examine(arrival.get(), unreadable))
                .compose(outcome -> outcome instanceof Outcome.Submission submission
                        ? submit(submission, upload.counted())
                        : Future.succeededFuture(outcome))
                .compose(outcome -> sideRecords
                        .record(() -> recordable(arrival.get()), upload.size(), outcome)
                        .map(outcome));
    }

    /** Events and their deliveries can take far more memory than the body, so they count while they wait. */
    private Future<Outcome> submit(Outcome.Submission submission, long counted) {
        BridgeKey bridge = submission.bridge().key();
        int bytes = (int) Math.min(submission.bytes(), Integer.MAX_VALUE);
        return shared.budget().tryTake(bridge, counted, bytes)
                ? commit.submit(submission).andThen(ended -> {
                    shared.budget().release(bridge, bytes);
                    if (ended.result() instanceof Outcome.Stored) {
                        countRuleFailures(submission);
                    }
                })
                : Future.succeededFuture(Refusals.OVERLOADED);
    }

    private void countRuleFailures(Outcome.Submission stored) {
        for (Outcome.Routed routed : stored.events()) {
            if (routed.ruleFailed()) {
                shared.metrics()
                        .ruleFailed(stored.bridge().key(), routed.event().status());
            }
        }
    }

    private static Arrival recordable(Arrival arrival) {
        return arrival.bridge().source().format() == SourceFormat.SEGMENT ? SegmentCalls.forRecord(arrival) : arrival;
    }

    private Outcome examine(Arrival arrival, Optional<Outcome.Refused> unreadable) {
        if (unreadable.isPresent() || !arrival.bridge().active()) {
            return unreadable.orElse(Refusals.INACTIVE);
        }
        return rules.run(
                arrival,
                false,
                taken -> authenticator.admit(taken, transactions -> Intake.examine(taken, transactions, rules)));
    }

    private static Future<Outcome> settle(Outcome outcome) {
        return outcome instanceof Outcome.Waiting waiting
                ? waiting.rest().get().compose(Receiver::settle)
                : Future.succeededFuture(outcome);
    }

    private static Outcome unexpected(Throwable cause) {
        LOG.error("A request could not be handled", cause);
        return Refusals.notStored(cause);
    }
}
