package io.sluice.gateway.feature.access;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.api.CallAudit;
import io.sluice.gateway.api.Caller;
import io.sluice.gateway.api.Fields;
import io.sluice.gateway.api.Values;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.DestinationKey;
import io.sluice.gateway.model.Ids;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.platform.support.Times;
import io.sluice.router.Json;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.List;
import java.util.UUID;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** /keys. The admin key reaches every tenant's, unless it names one. */
record KeyRoutes(Supplier<Config> config, KnownTenants tenants, ApiKeys keys) {
    private static final int LONGEST_NAME = 100;

    void mount(Api api) {
        api.get("/keys", this::list);
        api.createOnce("/keys", this::create);
        api.get(
                "/keys/:id",
                call -> keys.find(call.caller().scope(), id(call))
                        .map(ApiError.orNotFound("key"))
                        .map(KeyRoutes::view));
        api.delete(
                "/keys/:id",
                call -> call.audit()
                        .commit(
                                keys.database(),
                                sql -> new ApiKeys(sql)
                                        .revoke(call.caller().scope(), id(call))
                                        .map(ApiError.orNotFound("key"))
                                        .onSuccess(key ->
                                                call.audit().under(key.tenant()).about(key.label()))));
    }

    private Future<ObjectNode> list(Call call) {
        call.allowOnly("limit", "cursor");
        return keys.list(call.caller().scope(), call.cursor(Caller.KEY_IDS::parse), call.limit() + 1)
                .map(found -> call.page(found, KeyRoutes::view));
    }

    private Future<ObjectNode> create(Call call, Fields fields) {
        fields.allowOnly("tenant", "role", "name", "bridge", "destination", "expires_at");
        String tenant = fields.get("tenant", KnownTenants::parseName, call.tenant());
        Caller.Role role = fields.required("role", KeyRoutes::parseRole);
        String name = fields.optional("name", KeyRoutes::parseName);
        Instant expiresAt = fields.optional("expires_at", KeyRoutes::parseExpiry);
        if (call.caller().scope() != null && !tenant.equals(call.tenant())) {
            throw noSuchTenant();
        }
        Credential kind = role == Caller.Role.CONSUMER || expiresAt != null ? Credential.LIMITED_KEY : Credential.KEY;
        String secret = kind.make();
        ApiKey key = new ApiKey(
                Ids.newEvent(),
                tenant,
                role,
                consumed(role, tenant, fields),
                name,
                kind.prefix(secret),
                expiresAt,
                null);
        CallAudit audit = call.audit()
                .under(tenant)
                .created(Caller.KEY_IDS.text(key.id()))
                .about(key.label());
        return tenants.stored()
                .compose(store -> store.find(tenant))
                .compose(found -> found.isPresent()
                        ? audit.commit(keys.database(), sql -> add(new ApiKeys(sql), key, secret))
                        : Future.failedFuture(noSuchTenant()));
    }

    private static Future<ObjectNode> add(ApiKeys keys, ApiKey key, String secret) {
        return keys.add(key, Credential.hash(secret)).map(added -> {
            if (!added) {
                throw new ApiError(
                        409, "A tenant can have at most " + ApiKeys.MOST_FOR_A_TENANT + " keys. Revoke one first.");
            }
            return view(key).put("key", secret);
        });
    }

    private static ApiError noSuchTenant() {
        return new ApiError(404, "tenant: there is no such tenant");
    }

    private @Nullable DestinationKey consumed(Caller.Role role, String tenant, Fields fields) {
        if (role != Caller.Role.CONSUMER) {
            for (String name : List.of("bridge", "destination")) {
                if (fields.has(name)) {
                    throw fields.invalid(name, "applies only to the role consumer");
                }
            }
            return null;
        }
        BridgeKey bridge = new BridgeKey(tenant, fields.required("bridge", text -> text));
        DestinationKey key = new DestinationKey(bridge, fields.required("destination", text -> text));
        if (config.get().bridges().find(bridge) == null) {
            throw fields.invalid("bridge", "there is no such bridge");
        }
        Destination destination = config.get().bridges().find(key);
        if (destination == null || !destination.target().isPulled()) {
            throw fields.invalid("destination", "this bridge has no pull destination of that name");
        }
        return key;
    }

    private static Caller.Role parseRole(String text) {
        return Stream.of(Caller.Role.ADMIN, Caller.Role.VIEWER, Caller.Role.CONSUMER)
                .filter(role -> role.label().equals(text))
                .findFirst()
                .orElseThrow(() -> new IllegalArgumentException("must be admin or viewer, or consumer"));
    }

    private static Instant parseExpiry(String text) {
        Instant time = Values.time(text);
        if (!time.isAfter(Instant.now())) {
            throw new IllegalArgumentException("must be in the future");
        }
        return time;
    }

    private static String parseName(String text) {
        if (text.isBlank() || text.length() > LONGEST_NAME || text.chars().anyMatch(Character::isISOControl)) {
            throw new IllegalArgumentException(
                    "must be 1 to " + LONGEST_NAME + " characters, none of them a control character");
        }
        return text;
    }

    private static UUID id(Call call) {
        return call.pathId(Caller.KEY_IDS::parse, "key");
    }

    private static ObjectNode view(ApiKey key) {
        Instant used = key.lastUsedAt();
        return Json.object()
                .put("id", Caller.KEY_IDS.text(key.id()))
                .put("tenant", key.tenant())
                .put("role", key.role().label())
                .put(
                        "bridge",
                        key.consumes() == null ? null : key.consumes().bridge().name())
                .put(
                        "destination",
                        key.consumes() == null ? null : key.consumes().name())
                .put("expires_at", key.expiresAt() == null ? null : Times.format(key.expiresAt()))
                .put("name", key.name())
                .put("prefix", key.prefix())
                .put("created_at", Times.format(Ids.time(key.id())))
                .put("last_used_at", used == null ? null : Times.format(used));
    }
}
