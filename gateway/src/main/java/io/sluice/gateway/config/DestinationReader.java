package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.router.select.Selector;
import java.time.Duration;
import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the destinations of one bridge. */
final class DestinationReader {
    private final BridgeKey bridge;
    private final Set<String> names = new HashSet<>();

    DestinationReader(BridgeKey bridge) {
        this.bridge = bridge;
    }

    @Nullable
    Destination read(Section destination) {
        destination.unsupported("transform", "template", "bot_token", "chat_id", "action", "with");
        destination.optional("type", DestinationReader::type);
        String name = destination.required("name", Readers::name);
        if (name != null && !names.add(name)) {
            destination.report("name", "this bridge already has a destination named \"" + name + "\"");
        }
        HttpTarget target = HttpTargetReader.read(destination);
        Matching matching = Matching.read(destination);
        Selector orderBy = destination.optional("order_by", Readers::selector);
        boolean enabled = destination.get("enabled", Readers::flag, true);
        boolean paused = destination.get("paused", Readers::flag, false);
        Duration timeout = destination.get(
                "timeout", Readers.duration(Duration.ofMillis(1), Duration.ofHours(1)), Duration.ofSeconds(30));
        RetryPolicy retries = retries(destination);
        int concurrency = destination.get("concurrency", Readers.integer(1, 1024), 32);
        RateLimit rateLimit =
                destination.optional("rate_limit", setting -> setting.section(RateLimit::readForDestination));
        Destination.BreakerPolicy breaker = destination.section("breaker", DestinationReader::breaker);
        return name == null || target == null
                ? null
                : new Destination(
                        new DestinationKey(bridge, name),
                        target,
                        matching,
                        orderBy,
                        enabled,
                        paused,
                        timeout,
                        retries,
                        concurrency,
                        rateLimit,
                        breaker);
    }

    private static String type(Setting setting) {
        if (!setting.is("http")) {
            throw new IllegalArgumentException("\"" + setting.text() + "\" is not supported in this version; use http");
        }
        return setting.text();
    }

    private static RetryPolicy retries(Section destination) {
        return new RetryPolicy(
                destination.get("max_retries", Readers.integer(0, 50), 12),
                destination.get("retry_delay", Readers::duration, Duration.ofSeconds(5)),
                destination.get("retry_max_delay", Readers::duration, Duration.ofHours(6)),
                destination.get("max_age", Readers::duration, Duration.ofDays(7)));
    }

    private static Destination.BreakerPolicy breaker(Section breaker) {
        return new Destination.BreakerPolicy(
                breaker.get("failures", Readers.integer(1, 1_000_000_000), 5),
                breaker.get("cool_down", Readers::duration, Duration.ofSeconds(30)));
    }
}
