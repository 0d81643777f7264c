package io.sluice.gateway.destination.http;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.destination.DeliveryFacts;
import io.sluice.gateway.destination.HeadRecorder;
import io.sluice.gateway.destination.Outgoing;
import io.sluice.gateway.destination.Publisher;
import io.sluice.gateway.destination.RecordedHeads;
import io.sluice.gateway.destination.SendResult;
import io.sluice.gateway.model.AttemptOutcome;
import io.sluice.gateway.platform.egress.OutboundReply;
import io.sluice.gateway.platform.egress.OutboundRequest;
import io.sluice.verifiers.Response;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Sends each delivery as a request of its own. Its connections belong to the tenant, so it has nothing to close. */
record HttpPublisher(HttpTarget target, HttpCaller caller, HeadRecorder recorder) implements Publisher {
    /** One more than is kept, which shows that the reply was longer. */
    private static final int KEPT_REPLY_BYTES = SendResult.KEPT_REPLY_BYTES + 1;

    private static final int READ_REPLY_BYTES = 256 * 1024;

    HttpPublisher(HttpTarget target, HttpCaller caller) {
        this(target, caller, new HeadRecorder(RecordedHeads.HTTP, target, target::shownUrl));
    }

    @Override
    public List<Future<SendResult>> publish(List<Outgoing> deliveries) {
        List<Future<SendResult>> results = new ArrayList<>(deliveries.size());
        for (Outgoing delivery : deliveries) {
            DeliveryFacts facts = delivery.facts();
            results.add(send(
                    facts.destination().bridge().tenant(),
                    ((OutgoingRequest) delivery).wire(),
                    target.batched() ? List.of() : facts.event().message().headers(),
                    facts.timeout(),
                    delivery.onWritten(),
                    delivery.onReply()));
        }
        return results;
    }

    @Override
    public boolean appliesTimeout() {
        return true;
    }

    /** @param ofEvent the headers of the one event that the request is for */
    Future<SendResult> send(
            String tenant,
            OutgoingRequest.Wire request,
            List<Map.Entry<String, String>> ofEvent,
            Duration timeout,
            LongConsumer onWritten,
            @Nullable Consumer<Response> onReply) {
        long ownBytes = request.verbatim() ? 0 : request.body().length;
        // A request with credentials of its own is held until the reply, since it may have to be sent again.
        boolean held = target.access().auth() != null;
        // On a new connection, a large body need not be kept for a second try.
        boolean large = request.body().length > Outgoing.LARGE_BYTES;
        OutboundRequest outbound =
                new OutboundRequest(request.method(), target.url(), request.uri(), request.headers(), request.body());
        // It has no body, which must not be held until the reply. The client and the authorizer add to these same
        // headers.
        HeadRecorder.Request head =
                new HeadRecorder.Request(request.method(), request.uri(), request.headers(), ofEvent);
        return caller.call(tenant, outbound, timeout, exchange -> {
                    exchange.keeping(onReply == null ? KEPT_REPLY_BYTES : Outgoing.LARGEST_REPLY + 1, READ_REPLY_BYTES)
                            .finishingAfter(target::isSuccess);
                    if (!held) {
                        exchange.onWritten(kept -> onWritten.accept(kept ? ownBytes : 0));
                    }
                    return large ? exchange.alone() : exchange;
                })
                .compose(answer -> judge(answer, head, onReply));
    }

    private Future<SendResult> judge(
            HttpCaller.Answer answer, HeadRecorder.Request head, @Nullable Consumer<Response> onReply) {
        OutboundReply reply = answer.reply();
        byte[] heads =
                recorder.record(head, answer.credentials(), reply.headers().iteratorAsString(), reply.sent());
        SendResult result = HttpResults.of(reply, target);
        if (onReply != null
                && result.outcome() == AttemptOutcome.SUCCESS
                && !reply.truncated()
                && reply.body().length <= Outgoing.LARGEST_REPLY) {
            onReply.accept(relayed(reply));
        }
        if (!CompressedReplies.isCompressed(reply)) {
            return Future.succeededFuture(answer.mask(result, target.secrets()).withHeads(heads));
        }
        return Vertx.currentContext()
                .executeBlocking(() -> CompressedReplies.decompress(reply, KEPT_REPLY_BYTES), false)
                .map(plain -> answer.mask(HttpResults.of(plain, target), target.secrets())
                        .withHeads(heads));
    }

    /** The sender's Accept-Encoding was passed on, so the body may be compressed. */
    private static Response relayed(OutboundReply reply) {
        Map<String, String> headers = new HashMap<>(Map.of("X-Content-Type-Options", "nosniff"));
        Stream.of("Content-Type", "Content-Encoding")
                .filter(reply.headers()::contains)
                .forEach(name -> headers.put(name, reply.headers().get(name)));
        return new Response(requireNonNull(reply.status()), headers, reply.body());
    }
}
