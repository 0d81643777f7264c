package io.sluice.gateway.admin.interactions;

import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.NodeParts;
import io.sluice.gateway.interactions.InvalidField;
import io.sluice.gateway.interactions.TermKind;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.interactions.Activity;
import io.sluice.gateway.store.interactions.InteractionCounts;
import io.sluice.gateway.store.interactions.InteractionHistory;
import io.sluice.gateway.store.interactions.InteractionWriter;
import io.sluice.gateway.store.interactions.MetricCalculator;
import io.sluice.gateway.store.interactions.MetricStore;
import io.sluice.gateway.store.interactions.Vocabulary;
import io.sluice.gateway.support.Failures;
import io.vertx.core.Future;
import java.time.Duration;

/** Interactions, their vocabularies, traces and metrics. */
public final class InteractionsApi {
    /** A slow search then cannot take the connections that the rest of the API needs. */
    private static final int CONNECTIONS = 3;

    private static final Duration DEADLINE = Duration.ofSeconds(10);

    private InteractionsApi() {}

    public static void mount(Api api, NodeParts node) {
        Database database = node.databases().forQueries("interaction searches", CONNECTIONS, DEADLINE);
        Vocabulary vocabulary = new Vocabulary(node.database());
        TermReferences references = new TermReferences(vocabulary);
        InteractionHistory history = new InteractionHistory(database);
        for (TermKind kind : TermKind.values()) {
            new TermRoutes(kind, vocabulary).mount(api);
        }
        // Before /interactions/:id, which would take "timeline" for an id.
        new TimelineRoutes(new InteractionCounts(database)).mount(api);
        new InteractionRoutes(
                        node.vertx(),
                        history,
                        references,
                        new InteractionWriter(node.vertx().getOrCreateContext(), node.databases()))
                .mount(api);
        new TraceRoutes(history, new Activity(database)).mount(api);
        new MetricRoutes(new MetricStore(node.database()), new MetricCalculator(node.databases()), references)
                .mount(api);
    }

    /** Answers a refused field with a 422. */
    static <T> Future<T> refuseInvalid(Throwable failure) {
        return Future.failedFuture(
                failure instanceof InvalidField ? new ApiError(422, Failures.describe(failure)) : failure);
    }
}
