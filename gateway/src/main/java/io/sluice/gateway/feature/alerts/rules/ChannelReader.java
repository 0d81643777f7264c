package io.sluice.gateway.feature.alerts.rules;

import io.sluice.gateway.config.bridge.DestinationReader;
import io.sluice.gateway.config.bridge.DestinationTypes;
import io.sluice.gateway.config.bridge.RetryFields;
import io.sluice.gateway.config.bridge.Transformations;
import io.sluice.gateway.config.plugin.Plugins;
import io.sluice.gateway.config.tree.Field;
import io.sluice.gateway.config.tree.FieldSet;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.destination.DestinationType;
import io.sluice.gateway.destination.Shape;
import io.sluice.gateway.destination.chat.Discord;
import io.sluice.gateway.destination.chat.Slack;
import io.sluice.gateway.destination.chat.Telegram;
import io.sluice.gateway.destination.http.HttpTargetReader;
import io.sluice.gateway.model.BridgeKey;
import io.sluice.gateway.model.bridge.Destination;
import io.sluice.gateway.model.bridge.RetryPolicy;
import io.sluice.router.template.Template;
import java.time.Duration;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads the channels of one alert, or one that alerts share. */
final class ChannelReader {
    static final int MOST_CHANNELS = 20;
    private static final int MOST_RECIPIENTS = 20;

    /** @param destination null for e-mail */
    private record ChannelType(
            String label,
            String title,
            String description,
            List<Field<?>> fields,
            @Nullable DestinationType destination)
            implements FieldSet.Variant {
        static ChannelType of(DestinationType type) {
            List<Field<?>> fields = Stream.concat(type.fields().stream(), DestinationReader.SHAPING.stream())
                    .filter(field -> !field.equals(HttpTargetReader.FORWARD_PATH))
                    .toList();
            return new ChannelType(type.label(), type.title(), type.description(), fields, type);
        }
    }

    private static final Field<?> TO = Field.text("to", "The recipients, at most " + MOST_RECIPIENTS + ".")
            .list()
            .required()
            .title("Recipients")
            .example("ops@example.com");
    private static final List<ChannelType> TYPES = List.of(
            ChannelType.of(DestinationTypes.HTTP),
            new ChannelType("email", "E-mail", "Sends plain text through the `smtp` server.", List.of(TO), null),
            ChannelType.of(Slack.TYPE),
            ChannelType.of(Discord.TYPE),
            ChannelType.of(Telegram.TYPE));
    private static final Field<ChannelType> TYPE = Field.variant("type", "The kind of channel.", TYPES)
            .byDefault("http")
            .title("Send by");
    private static final Field<String> NAME =
            Field.name("name", "Unique in its alert.").defaultNote("its type").title("Name in Sluice");
    /** Shorter than a bridge's: an old notification is worth little, and later ones wait behind it. */
    private static final RetryFields RETRIES = RetryFields.of("15s", "1m", 50, "5m", "1d");

    static final Field<?> FIELD = Field.section(
                    "channels",
                    "The alert's own channels. With those in `notify`, it needs from 1 to " + MOST_CHANNELS + ".",
                    keysWith(List.of(NAME)))
            .list();

    /** Each value is escaped for its service, as a sender's text is. */
    private static final Shape CHAT_MESSAGE =
            new Shape(null, Template.parse("{{body.title}}\n{{body.summary}}\n{{body.url}}", placeholder -> null));

    private final DestinationReader destinations;
    private final @Nullable SmtpSettings smtp;
    private final Set<String> names = new HashSet<>();
    private final Set<String> shared = new HashSet<>();
    private final Map<String, Integer> unnamed = new HashMap<>();

    ChannelReader(BridgeKey origin, @Nullable SmtpSettings smtp, Transformations transformations) {
        destinations = new DestinationReader(origin, Plugins.NONE, transformations);
        this.smtp = smtp;
    }

    /** A channel's keys, with those that say what it is called. */
    static FieldSet keysWith(List<Field<?>> naming) {
        return FieldSet.of(TYPE).and(naming).and(RETRIES.all()).chosenBy(TYPE, TYPES);
    }

    /** @param shared the names of the shared channels that the alert has too */
    List<Channel> readAll(Setting channels, List<String> shared) {
        int count = channels.items().size() + shared.size();
        if (count == 0 || count > MOST_CHANNELS) {
            throw new IllegalArgumentException("must have from 1 to " + MOST_CHANNELS + " channels");
        }
        this.shared.addAll(shared);
        return channels.list(setting -> setting.section(channel -> read(channel, channel.find(NAME))));
    }

    /** @param given null names it after its type */
    @Nullable
    Channel read(Section channel, @Nullable String given) {
        ChannelType type = channel.find(TYPE);
        if (type == null) {
            channel.skipRest();
            return null;
        }
        String name = given;
        while (name == null || (given == null && shared.contains(name))) {
            int number = unnamed.merge(type.label(), 1, Integer::sum);
            name = number == 1 ? type.label() : type.label() + "-" + number;
        }
        if (!names.add(name) || shared.contains(name)) {
            channel.report(NAME, "this alert already has a channel named \"" + name + "\"");
        }
        return type.destination() == null ? email(channel, name) : http(channel, type.destination(), name);
    }

    private @Nullable Channel http(Section channel, DestinationType type, String name) {
        // A channel gets every notification, one at a time.
        Stream.concat(DestinationReader.FLOW.stream(), Stream.of(HttpTargetReader.FORWARD_PATH))
                .forEach(field -> channel.refuse(field, "does not apply to an alert's channel"));
        Destination destination = destinations.read(
                channel, name, type, RETRIES, type.equals(DestinationTypes.HTTP) ? null : CHAT_MESSAGE);
        return destination == null ? null : new Channel.Http(type.label(), destination);
    }

    private @Nullable Channel email(Section channel, String name) {
        if (smtp == null) {
            channel.report(TYPE, "e-mail needs \"smtp\" in the configuration file");
        }
        RetryPolicy retries = RETRIES.read(channel);
        Duration timeout = channel.get(RETRIES.timeout());
        List<String> to = channel.find(TO, setting -> {
            if (setting.items().isEmpty() || setting.items().size() > MOST_RECIPIENTS) {
                throw new IllegalArgumentException("must have from 1 to " + MOST_RECIPIENTS + " addresses");
            }
            return setting.list(this::recipient);
        });
        return to == null ? null : new Channel.Email(name, to, timeout, retries);
    }

    private String recipient(Setting setting) {
        String address = SmtpSettings.address(setting.text());
        if (smtp != null && !setting.context().trusted() && !smtp.allows(address)) {
            throw new IllegalArgumentException("its domain is not in smtp.allow_domains");
        }
        return address;
    }
}
