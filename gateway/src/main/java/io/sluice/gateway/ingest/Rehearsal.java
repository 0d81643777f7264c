package io.sluice.gateway.ingest;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.config.Bridge;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.event.EventStatus;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Message;
import io.sluice.gateway.http.Problem;
import io.sluice.gateway.store.EventHistory;
import io.sluice.gateway.store.KeyClaim;
import io.sluice.router.route.Rulings;
import io.sluice.router.view.Body;
import io.sluice.verifiers.WebhookRequest;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.UUID;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** A sample request, or a stored event, put through a bridge by the code that receives real ones, less authentication and handshakes. */
public final class Rehearsal {
    /** Of a batch's later items, only where they go is kept: thousands, each with a thousand verdicts, would fill the heap. */
    public static final int EXPLAINED_ITEMS = 20;

    private final List<Decision> decisions = new ArrayList<>();
    private final Outcome outcome;

    /** What became of one event once it was stored. For a duplicate, the id is the first event's. */
    public record Stored(UUID id, EventStatus status) {}

    /** The gateway would not take the events, as it might not a sender's. */
    public static final class Refused extends RuntimeException {
        private static final long serialVersionUID = 1;

        private final transient Problem problem;

        Refused(Problem problem) {
            super(problem.detail(), null, false, false);
            this.problem = problem;
        }

        public Problem problem() {
            return problem;
        }
    }

    /** It stores nothing. It blocks, so keep it off the event loops. */
    public Rehearsal(Config config, Bridge bridge, Message message, String clientAddress) {
        this(Ids.newEvent(), config, bridge, message, clientAddress, null);
    }

    /** A replay, which is never a duplicate. It too blocks and stores nothing. */
    public static Rehearsal replay(Config config, Bridge bridge, EventHistory.Entry original, byte[] body) {
        return new Rehearsal(
                Ids.newEvent(),
                config,
                bridge,
                original.event().message().withBody(body),
                original.clientAddress(),
                original);
    }

    /** With the event's own id and time, which rules may read. It is for comparing, and must not be stored. */
    public static Rehearsal asReceived(Config config, Bridge bridge, EventHistory.Entry original, Message message) {
        return new Rehearsal(original.event().id(), config, bridge, message, original.clientAddress(), original);
    }

    /** False for a rejected request that was cut short, on its way here or in its record. */
    public static boolean keptWhole(EventHistory.Entry entry, byte[] body) {
        boolean readToItsEnd = entry.responseStatus() != 408
                && entry.responseStatus() != 413
                && !Refusals.BROKEN_OFF.reason().equals(entry.reason());
        return !entry.status().equals(EventStatus.REJECTED.label()) || (readToItsEnd && body.length == entry.size());
    }

    private Rehearsal(
            UUID id,
            Config config,
            Bridge bridge,
            Message message,
            String clientAddress,
            EventHistory.@Nullable Entry original) {
        Body body = message.readableBody(config.server().maxBody());
        WebhookRequest request = WebhookRequest.builder()
                .method(message.method())
                .path(message.path())
                .query(message.query())
                .headers(message.headers())
                .body(message.body())
                .clientAddress(clientAddress)
                .parsedBody(body::tree)
                .inflatedBody(body::inflated)
                .build();
        Map<Rulings, Rulings> outlines = new HashMap<>();
        outcome = Intake.examine(
                new Arrival(id, config, bridge, message, body, request),
                decision -> decisions.add(
                        decisions.size() < EXPLAINED_ITEMS || decision.status() == EventStatus.REJECTED
                                ? decision
                                : decision.outline(outlines)),
                original);
    }

    private Rehearsal(List<Decision> decisions, Outcome outcome) {
        this.decisions.addAll(decisions);
        this.outcome = outcome;
    }

    /** The same events, which will be duplicates if any were stored under this claim before. */
    public Rehearsal once(KeyClaim claim) {
        if (!(outcome instanceof Outcome.Submission submission)) {
            return this;
        }
        List<Outcome.Routed> events = new ArrayList<>();
        for (Outcome.Routed routed : submission.events()) {
            events.add(new Outcome.Routed(
                    routed.event().claiming(claim.item(events.size())), routed.routes(), routed.ruleFailed()));
        }
        return new Rehearsal(
                decisions,
                new Outcome.Submission(
                        submission.bridge(), events, submission.bytes(), submission.batch(), submission.reply()));
    }

    /** One for each event, up to the one that had the request refused. */
    public List<Decision> decisions() {
        return decisions;
    }

    /** What a sender would be told; null when the request would be taken. */
    public @Nullable Problem refusal() {
        return outcome instanceof Outcome.Refused refused ? refused.problem() : null;
    }

    public boolean isBatch() {
        return outcome instanceof Outcome.Stored
                || (outcome instanceof Outcome.Submission submission && submission.batch());
    }

    /** The reason that an event's record would have. */
    public @Nullable String reason(int event) {
        return outcome instanceof Outcome.Submission submission
                ? submission.events().get(event).event().reason()
                : requireNonNull(refusal()).detail();
    }

    Future<List<Stored>> store(Function<Outcome.Submission, Future<Outcome>> submit) {
        if (!(outcome instanceof Outcome.Submission submission)) {
            return Future.succeededFuture(List.of());
        }
        Future<Outcome> ended =
                submission.bridge().active() ? submit.apply(submission) : Future.succeededFuture(Refusals.INACTIVE);
        return ended.map(end -> {
            if (end instanceof Outcome.Refused refused) {
                throw new Refused(refused.problem());
            }
            return ((Outcome.Stored) end)
                    .receipts().stream()
                            .map(receipt -> new Stored(receipt.id(), receipt.status()))
                            .toList();
        });
    }
}
