package io.sluice.gateway.inspect;

import io.sluice.gateway.store.AnonymousEndpoints;
import io.vertx.core.Future;

/** Finds the endpoint that a visitor names, or fails with the reason why not. */
record Doors(AnonymousEndpoints endpoints) {
    Future<AnonymousEndpoints.Endpoint> forSender(String id) {
        if (!Tickets.isId(id)) {
            return Future.failedFuture(Denied.noEndpoint());
        }
        return endpoints.find(id).map(found -> {
            if (!found.orElseThrow(Denied::noEndpoint).open()) {
                throw Denied.gone();
            }
            return found.get();
        });
    }

    Future<AnonymousEndpoints.Endpoint> forViewer(String id, String token) {
        return forSender(id).map(endpoint -> {
            if (!Tickets.opens(token, endpoint)) {
                throw new Denied(401, "The viewer token is missing or wrong.");
            }
            return endpoint;
        });
    }
}
