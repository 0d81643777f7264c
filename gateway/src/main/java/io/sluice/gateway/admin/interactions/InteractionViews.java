package io.sluice.gateway.admin.interactions;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.sluice.gateway.api.ApiError;
import io.sluice.gateway.event.Times;
import io.sluice.gateway.interactions.Interaction;
import io.sluice.gateway.interactions.Term;
import io.sluice.gateway.store.interactions.Activity;
import io.sluice.gateway.store.interactions.InteractionHistory;
import io.sluice.router.Json;
import java.time.Duration;

/** Interactions as the API shows them. */
final class InteractionViews {
    private InteractionViews() {}

    static ObjectNode full(Interaction interaction) {
        if (interaction.data() == null) {
            throw new ApiError(
                    400,
                    "This page would be larger than " + (InteractionHistory.MAX_PAGE_BYTES >> 20)
                            + "MB. Ask for a smaller \"limit\".");
        }
        ObjectNode view = identity(interaction);
        interaction.terms().forEach((kind, term) -> putTerm(view, kind.label() + "_", term));
        // PostgreSQL wrote this JSON, so it need not be parsed to be passed on.
        return view.putRawValue("interaction", new RawValue(interaction.data()))
                .put("external_reference", interaction.externalReference())
                .putRawValue(
                        "external_response", new RawValue(requireNonNullElse(interaction.externalResponse(), "null")))
                .put("uow_id", interaction.uowId())
                .put("user_id", interaction.userId())
                .put("session_id", interaction.sessionId())
                .put("created_date", Times.format(interaction.createdAt()))
                .put(
                        "interaction_timestamp",
                        interaction.timestamp() == null ? null : Times.format(interaction.timestamp()));
    }

    static ObjectNode step(Interaction interaction) {
        ObjectNode view = identity(interaction).put("timestamp", Times.format(interaction.occurredAt()));
        interaction.terms().forEach((kind, term) -> view.put(kind.label(), term.mnemonic()));
        return view.put("user_id", interaction.userId());
    }

    static ObjectNode putTerm(ObjectNode view, String prefix, Term term) {
        return view.put(prefix + "id", term.id().toString())
                .put(prefix + "mnemonic", term.mnemonic())
                .put(prefix + "icon", term.look().icon())
                .put(prefix + "font_color_hex", term.look().fontColor())
                .put(prefix + "bg_color_hex", term.look().backgroundColor());
    }

    static ObjectNode putSummary(ObjectNode view, Activity.Summary summary) {
        view.put("start_date", Times.format(summary.first()))
                .put("end_date", Times.format(summary.last()))
                .put(
                        "duration_ms",
                        Duration.between(summary.first(), summary.last()).toMillis())
                .put("resource_count", summary.resources());
        summary.resourceTypes().forEach(view.putArray("resource_types")::add);
        summary.actions().forEach(view.putArray("actions")::add);
        summary.origins().forEach(view.putArray("origins")::add);
        return view;
    }

    private static ObjectNode identity(Interaction interaction) {
        return Json.object()
                .put("interaction_id", interaction.id().toString())
                .put("interaction_number", interaction.number())
                .put("resource_id", interaction.resourceId());
    }
}
