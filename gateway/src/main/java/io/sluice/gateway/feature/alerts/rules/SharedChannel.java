package io.sluice.gateway.feature.alerts.rules;

import io.sluice.gateway.config.bridge.Transformations;
import io.sluice.gateway.config.tree.Field;
import io.sluice.gateway.config.tree.Section;
import io.sluice.gateway.model.BridgeKey;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A channel that is defined once, for any of its tenant's alerts to name in {@code notify}.
 *
 * @param channel null while it refers to a secret that is not known yet
 */
public record SharedChannel(
        String tenant, String name, @Nullable Channel channel) {
    private static final Field<String> NAME = Field.name("name", "Unique in its tenant.")
            .required()
            .title("Name in Sluice")
            .example("on-call");
    private static final Field<String> TENANT =
            Field.name("tenant", "The tenant that owns the channel.").byDefault(BridgeKey.DEFAULT_TENANT);

    public static final Field<?> FIELD = Field.section(
                    "alert_channels",
                    "[Channels that alerts share](alerts.md#shared-channels). Each has a `name`, a `tenant` and the keys of an alert's [channel](configuration.md#channels).",
                    ChannelReader.keysWith(List.of(NAME, TENANT)))
            .list();

    static @Nullable SharedChannel read(Section section, @Nullable SmtpSettings smtp, Transformations transformations) {
        String name = section.find(NAME);
        String tenant = section.get(TENANT);
        // No bridge can have this name, so nothing of a bridge's applies to the messages.
        Channel channel =
                new ChannelReader(new BridgeKey(tenant, "channel:" + name), smtp, transformations).read(section, name);
        return name == null ? null : new SharedChannel(tenant, name, channel);
    }
}
