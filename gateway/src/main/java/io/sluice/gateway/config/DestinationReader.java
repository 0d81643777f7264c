package io.sluice.gateway.config;

import static java.util.Objects.requireNonNull;

import io.sluice.gateway.chat.Chats;
import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Suggestions;
import io.sluice.gateway.config.tree.Value;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.DestinationKey;
import io.sluice.router.select.Selector;
import io.sluice.router.template.Template;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Reads the destinations of one bridge. */
final class DestinationReader {

    private static final RetryPolicy USUAL_RETRIES =
            new RetryPolicy(12, Duration.ofSeconds(5), Duration.ofHours(6), Duration.ofDays(7));

    private final BridgeKey bridge;
    private final Plugins plugins;
    private final Transformations transformations;
    private final Set<String> names = new HashSet<>();

    DestinationReader(BridgeKey bridge, Plugins plugins, Transformations transformations) {
        this.plugins = plugins;
        this.transformations = transformations;
        this.bridge = bridge;
    }

    @Nullable
    Destination read(Section destination) {
        String name = destination.required("name", Readers::name);
        if (name != null && !names.add(name)) {
            destination.report("name", "this bridge already has a destination named \"" + name + "\"");
        }

        return read(
                destination,
                name,
                destination.get(
                        "timeout", Readers.duration(Duration.ofMillis(1), Duration.ofHours(1)), Duration.ofSeconds(30)),
                retries(destination, USUAL_RETRIES));
    }

    /** All but what an alert's channel reads in its own way. */
    @Nullable
    Destination read(Section destination, @Nullable String name, Duration timeout, RetryPolicy retries) {
        String type = destination.get("type", DestinationReader::type, "http");
        List<String> storedSecrets =
                requireNonNull(destination.surroundings().ledger()).secrets();
        int namedBefore = storedSecrets.size();
        // Any other kind cuts or re-encodes the template's text, and a secret in it could not be masked.
        boolean sentAsWritten = type.equals("http") && isRaw(destination.find("format"));
        Shape shape = new Shape(
                destination.optional("transform", transformations::read),
                destination.optional("template", setting -> template(setting, sentAsWritten)));
        Target target = switch (type) {
            case "http" -> HttpTargetReader.read(destination);
            case "action" -> ActionTargetReader.read(destination, plugins, shape);
            default -> HttpTargetReader.readChat(type, destination);
        };
        if (target instanceof HttpTarget http) {
            target = http.naming(storedSecrets.subList(namedBefore, storedSecrets.size()));
        }
        Matching matching = Matching.read(destination);
        Selector orderBy = destination.optional("order_by", Readers::selector);
        boolean enabled = destination.get("enabled", Readers::flag, true);
        boolean paused = destination.get("paused", Readers::flag, false);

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
                        shape,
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
        List<String> types = new ArrayList<>(List.of("http", "action"));
        types.addAll(Chats.types());
        if (!types.contains(setting.fixed())) {
            throw new IllegalArgumentException(Suggestions.unknown("type", setting.text(), types));
        }
        return setting.text();
    }

    private static Template template(Setting setting, boolean secretsAllowed) {
        return Template.parse(
                Shape.hasDollarAmount(setting.literal()) ? setting.literal() : setting.templateText(),
                placeholder -> setting.stored(placeholder, secretsAllowed));
    }

    private static boolean isRaw(@Nullable Setting format) {
        return format == null
                || (format.value() instanceof Value.Scalar scalar
                        && scalar.text().equalsIgnoreCase("raw"));
    }

    static RetryPolicy retries(Section destination, RetryPolicy usual) {
        return new RetryPolicy(
                destination.get("max_retries", Readers.integer(0, 50), usual.maxRetries()),
                destination.get("retry_delay", Readers::duration, usual.firstDelay()),
                destination.get("retry_max_delay", Readers::duration, usual.maxDelay()),
                destination.get("max_age", Readers::duration, usual.maxAge()));
    }

    private static Destination.BreakerPolicy breaker(Section breaker) {
        return new Destination.BreakerPolicy(
                breaker.get("failures", Readers.integer(1, 1_000_000_000), 5),
                breaker.get("cool_down", Readers::duration, Duration.ofSeconds(30)));
    }
}
