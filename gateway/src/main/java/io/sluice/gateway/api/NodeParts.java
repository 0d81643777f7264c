package io.sluice.gateway.api;

import io.sluice.gateway.catalog.Catalog;
import io.sluice.gateway.config.LiveConfig;
import io.sluice.gateway.delivery.Dispatcher;
import io.sluice.gateway.delivery.RequestMaker;
import io.sluice.gateway.fair.Workers;
import io.sluice.gateway.ingest.Rehearsal;
import io.sluice.gateway.metrics.Metrics;
import io.sluice.gateway.node.Presence;
import io.sluice.gateway.store.Database;
import io.sluice.gateway.store.Databases;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import java.util.List;
import java.util.function.Function;

/**
 * What the management API may use of its node.
 *
 * @param database for short statements; a search or a job opens its own from {@code databases}
 * @param store commits a rehearsal's events, and delivers them as it would a sender's
 */
public record NodeParts(
        Vertx vertx,
        LiveConfig config,
        Catalog catalog,
        int publicPort,
        Databases databases,
        Database database,
        Presence presence,
        Dispatcher dispatcher,
        RequestMaker maker,
        Workers workers,
        Metrics metrics,
        Function<Rehearsal, Future<List<Rehearsal.Stored>>> store) {}
