package io.sluice.gateway.admin.history;

import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.http.Problem;
import io.vertx.core.Future;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Supplier;

/** Caps the searches under way, and leaves room for other tenants. For one verticle. */
final class SearchSlots {
    private final int most;
    private final int mostForTenant;
    private final List<String> holders = new ArrayList<>();

    SearchSlots(int most, int mostForTenant) {
        this.most = most;
        this.mostForTenant = mostForTenant;
    }

    <T> Future<T> run(String tenant, Supplier<Future<T>> search) {
        if (holders.size() >= most || Collections.frequency(holders, tenant) >= mostForTenant) {
            return Future.failedFuture(new ApiError(new Problem(429, "Too many searches are under way.", 1)));
        }
        holders.add(tenant);
        return Future.succeededFuture().compose(ignored -> search.get()).andThen(ended -> holders.remove(tenant));
    }
}
