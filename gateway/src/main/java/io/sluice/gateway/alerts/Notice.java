package io.sluice.gateway.alerts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.config.Alert;
import io.sluice.gateway.event.BridgeKey;
import io.sluice.gateway.event.Ids;
import io.sluice.gateway.event.Times;
import io.sluice.router.Json;
import io.sluice.verifiers.ExactJson;
import java.time.Duration;
import java.time.Instant;
import java.util.UUID;
import java.util.function.UnaryOperator;

/**
 * What a channel is told.
 *
 * @param state firing, resolved or test
 * @param link the dashboard's path, which {@code url} makes whole
 */
public record Notice(
        UUID id,
        String tenant,
        String alert,
        String description,
        String on,
        String state,
        String subject,
        String title,
        String summary,
        String link,
        String url,
        Instant firedAt) {
    static Notice of(Alert alert, Judge.Turn turn, String dashboard) {
        UUID id = Ids.newEvent();
        String state = turn.firing() ? "firing" : "resolved";
        String title = turn.firing()
                ? "Firing: "
                : "Resolved after " + roughly(Duration.between(turn.firedAt(), Ids.time(id))) + ": ";
        return new Notice(
                id,
                alert.tenant(),
                alert.name(),
                alert.description(),
                turn.kind().label(),
                state,
                turn.subject(),
                title + named(alert) + " (" + turn.subject() + ")",
                turn.summary(),
                turn.link(),
                Links.whole(dashboard, turn.link(), alert.tenant()),
                turn.firedAt());
    }

    public static Notice trial(Alert alert, String dashboard) {
        UUID id = Ids.newEvent();
        String link = Links.alert(alert.name());
        return new Notice(
                id,
                alert.tenant(),
                alert.name(),
                alert.description(),
                alert.rule().kind().label(),
                "test",
                "test",
                "Test: " + named(alert),
                Finding.oneLine("This is a trial, and nothing is wrong. The alert's condition: "
                        + alert.rule().describe() + "."),
                link,
                Links.whole(dashboard, link, alert.tenant()),
                Ids.time(id));
    }

    public static Notice parse(String text) {
        JsonNode json = ExactJson.parse(text.getBytes(UTF_8));
        UnaryOperator<String> field = key -> json.path(key).asText();
        return new Notice(
                Ids.parseEvent(field.apply("id")).orElseThrow(),
                field.apply("tenant"),
                field.apply("alert"),
                field.apply("description"),
                field.apply("on"),
                field.apply("state"),
                field.apply("subject"),
                field.apply("title"),
                field.apply("summary"),
                field.apply("link"),
                field.apply("url"),
                Instant.parse(field.apply("fired_at")));
    }

    public Instant at() {
        return Ids.time(id);
    }

    /** The same for a firing and its resolution. */
    String incident() {
        return UUID.nameUUIDFromBytes(String.join("/", tenant, alert, subject, Times.format(firedAt))
                        .getBytes(UTF_8))
                .toString();
    }

    ObjectNode json() {
        return Json.object()
                .put("id", Ids.eventText(id))
                .put("type", "alert." + state)
                .put("incident", incident())
                .put("tenant", tenant)
                .put("alert", alert)
                .put("description", description)
                .put("on", on)
                .put("state", state)
                .put("subject", subject)
                .put("title", title)
                .put("summary", summary)
                .put("link", link)
                .put("url", url)
                .put("at", Times.format(at()))
                .put("fired_at", Times.format(firedAt));
    }

    static String roughly(Duration length) {
        if (length.toHours() >= 48) {
            return length.toDays() + "d " + length.toHoursPart() + "h";
        }
        if (length.toHours() > 0) {
            return length.toHours() + "h " + length.toMinutesPart() + "m";
        }
        return length.toMinutes() > 0
                ? length.toMinutes() + "m " + length.toSecondsPart() + "s"
                : Math.max(0, length.toSeconds()) + "s";
    }

    private static String named(Alert alert) {
        return alert.tenant().equals(BridgeKey.DEFAULT_TENANT) ? alert.name() : alert.tenant() + "/" + alert.name();
    }
}
