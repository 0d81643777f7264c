package io.sluice.gateway.api;

import io.sluice.gateway.event.Ids;
import java.util.Optional;
import java.util.UUID;

/** How ids from {@link Ids#newEvent} are written for other things than events: a tag, an underscore, and hex digits. */
public record IdFormat(String tag) {
    private static final String EVENT_TAG = "evt";

    public String text(UUID id) {
        return tag + Ids.eventText(id).substring(EVENT_TAG.length());
    }

    public Optional<UUID> parse(String text) {
        return text.startsWith(tag) ? Ids.parseEvent(EVENT_TAG + text.substring(tag.length())) : Optional.empty();
    }
}
