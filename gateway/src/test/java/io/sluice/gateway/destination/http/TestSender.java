package io.sluice.gateway.destination.http;

import io.sluice.gateway.destination.Format;
import io.sluice.gateway.destination.HeaderPatterns;
import io.sluice.gateway.destination.PublisherContext;
import io.sluice.gateway.destination.SendResult;
import io.sluice.gateway.platform.egress.ClientTls;
import io.sluice.gateway.platform.egress.Outbound;
import io.sluice.gateway.platform.egress.OutboundGuard;
import io.sluice.gateway.platform.support.Url;
import io.sluice.verifiers.AddressRanges;
import io.vertx.core.Context;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import io.vertx.core.Promise;
import io.vertx.core.Vertx;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** An {@link HttpPublisher} on an event loop, with no gateway around it. Its destinations are trusted ones. */
public final class TestSender {
    private final Context context;
    private final PublisherContext shared;

    public TestSender(Vertx vertx) {
        context = vertx.getOrCreateContext();
        shared = new PublisherContext(
                vertx, () -> new Outbound(new OutboundGuard(AddressRanges.NONE), null, null), null);
    }

    public SendResult post(String url) {
        return send("POST", url, new byte[] {'{', '}'}, Duration.ofSeconds(20)).await();
    }

    Future<SendResult> send(String method, String url, byte[] body, Duration timeout) {
        HttpTarget target = new HttpTarget(
                Url.http(url),
                Map.of(),
                Format.RAW,
                false,
                null,
                Set.of(),
                Set.of(),
                HeaderPatterns.NONE,
                false,
                List.of(),
                false,
                new HttpAccess(false, ClientTls.USUAL, null),
                List.of());
        OutgoingRequest.Wire request =
                new OutgoingRequest.Wire(method, "/", MultiMap.caseInsensitiveMultiMap(), body, true);
        Promise<SendResult> result = Promise.promise();
        context.runOnContext(ignored -> new HttpPublisher(target, new HttpCaller(shared, target.access(), null))
                .send("default", request, List.of(), timeout, bytes -> {}, null)
                .map(sent -> sent.masked(target.secrets()))
                .onComplete(result));
        return result.future();
    }
}
