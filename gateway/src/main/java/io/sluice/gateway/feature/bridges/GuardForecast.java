package io.sluice.gateway.feature.bridges;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.netty.util.NetUtil;
import io.sluice.gateway.api.Caller;
import io.sluice.gateway.catalog.CatalogChecks;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.bridge.BridgeReader;
import io.sluice.gateway.config.tree.Field;
import io.sluice.gateway.platform.egress.HostAddresses;
import io.sluice.gateway.platform.egress.OutboundGuard;
import io.sluice.router.Json;
import io.vertx.core.Future;
import java.net.InetAddress;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Says which of a definition's addresses the outbound guard would refuse. It connects to none. For one verticle. */
record GuardForecast(Supplier<Config> config, HostAddresses addresses) {
    private static final int MOST_ADDRESSES = 50;
    private static final long LOOKUP_MILLIS = 1000;
    private static final Pattern ADDRESS = Pattern.compile(
            "\\s*(?:(?<scheme>[a-zA-Z]+)://)?(?:[^/?#]*@)?(?:\\[(?<ipv6>[\\p{XDigit}:.]+)]|(?<host>[\\w.-]+))(?::(?<port>\\d{1,5}))?(?:[/?#].*)?\\s*");
    private static final Map<String, Integer> USUAL_PORTS =
            Map.of("http", 80, "https", 443, "redis", 6379, "rediss", 6379, "postgres", 5432, "postgresql", 5432);

    /** Any port but the gateway's own gets the same answer. */
    private static final int SOME_PORT = 1;

    private record Address(String key, String host, int port) {}

    Future<ObjectNode> refusals(Caller caller, ObjectNode definition) {
        CatalogChecks.checkSize(definition);
        List<Address> found = new ArrayList<>();
        collect("destinations", definition.path("destinations"), BridgeReader.DESTINATIONS, found);
        List<Future<@Nullable ObjectNode>> verdicts = found.stream()
                // A viewer can send nothing, and so learns nothing of this network's names.
                .filter(address -> caller.role() != Caller.Role.VIEWER || NetUtil.isValidIpV4Address(address.host()))
                .limit(MOST_ADDRESSES)
                .map(address -> refusal(caller, address))
                .toList();
        return Future.all(verdicts)
                .map(all -> Json.object()
                        .set(
                                "refused",
                                Json.array()
                                        .addAll(verdicts.stream()
                                                .map(Future::result)
                                                .filter(Objects::nonNull)
                                                .toList())));
    }

    private Future<@Nullable ObjectNode> refusal(Caller caller, Address address) {
        OutboundGuard guard = config.get().outbound().guard();
        return addresses
                .find(address.host(), address.port(), null)
                .timeout(LOOKUP_MILLIS, TimeUnit.MILLISECONDS)
                .otherwise(List.of())
                .map(found -> {
                    List<InetAddress> reached = found.stream()
                            .map(one -> NetUtil.createInetAddressFromIpAddressString(one.host()))
                            .toList();
                    return reached.isEmpty() || reached.stream().anyMatch(one -> guard.permits(one, address.port()))
                            ? null
                            : view(address, reached.get(0), guard, caller.isOperator());
                });
    }

    /** Only the admin key learns what a name resolved to. */
    private static ObjectNode view(Address address, InetAddress reached, OutboundGuard guard, boolean operator) {
        ObjectNode view = Json.object().put("key", address.key());
        if (reached.isLoopbackAddress() && guard.isOwn(address.port())) {
            return view.put(
                            "message",
                            "The outbound guard will refuse this: port " + address.port() + " is the gateway's own.")
                    .putNull("remedy");
        }
        String allowed = operator || NetUtil.createInetAddressFromIpAddressString(address.host()) != null
                ? NetUtil.toAddressString(reached)
                : "the address of " + address.host();
        return view.put(
                        "message",
                        "The outbound guard will refuse this: " + address.host() + " is not a public address.")
                .put(
                        "remedy",
                        reached.isLoopbackAddress() && address.port() != OutboundGuard.UNKNOWN_PORT
                                ? "outbound:\n  allow_loopback: true"
                                : "outbound:\n  allow: [\"" + allowed + "\"]");
    }

    private static void collect(String key, JsonNode value, Field<?> field, List<Address> found) {
        for (int index = 0; value.isArray() && index < value.size(); index++) {
            collect(key + "[" + index + "]", value.get(index), field, found);
        }
        value.properties()
                .forEach(child -> collect(
                        key + "." + child.getKey(), child.getValue(), field.child(child.getKey(), value), found));
        if (value.isTextual() && (field.secrecy().isUrl() || field.is("address"))) {
            Matcher address = ADDRESS.matcher(value.asText());
            if (address.matches() && (address.group("scheme") != null || address.group("port") != null)) {
                found.add(new Address(
                        key, requireNonNullElse(address.group("ipv6"), address.group("host")), port(key, address)));
            }
        }
    }

    /** Kafka's client does not tell the guard the ports of its brokers. */
    private static int port(String key, Matcher address) {
        if (key.contains(".brokers") || address.group("scheme") == null) {
            return OutboundGuard.UNKNOWN_PORT;
        }
        return address.group("port") == null
                ? USUAL_PORTS.getOrDefault(address.group("scheme").toLowerCase(Locale.ROOT), SOME_PORT)
                : Math.min(Integer.parseInt(address.group("port")), 65_535);
    }
}
