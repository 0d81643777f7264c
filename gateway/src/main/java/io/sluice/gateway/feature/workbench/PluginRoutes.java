package io.sluice.gateway.feature.workbench;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.NullNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.api.Api;
import io.sluice.gateway.api.Call;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.feature.workbench.tester.RequestDraft;
import io.sluice.gateway.feature.workbench.tester.Samples;
import io.sluice.router.Json;
import io.sluice.verifiers.ExactJson;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.connector.Connector;
import io.sluice.verifiers.presets.Guide;
import io.sluice.verifiers.presets.Presets;
import io.vertx.core.Future;
import java.time.Instant;
import java.util.List;
import java.util.Locale;
import java.util.TreeMap;
import java.util.function.Supplier;

/** /providers and /actions, which list the presets and plugins that a bridge can use. */
record PluginRoutes(Supplier<Config> config) {
    void mount(Api api) {
        api.get("/providers", call -> call.blocking(() -> providers(call)));
        api.get("/actions", call -> Future.succeededFuture(actions(call)));
    }

    private ObjectNode providers(Call call) {
        TreeMap<String, ObjectNode> all = new TreeMap<>();
        Presets.all().forEach(preset -> all.put(preset.name(), view(preset)));
        config.get().plugins().connectors().forEach((name, connector) -> all.put(name, view(connector)));

        return page(call, all);
    }

    private ObjectNode actions(Call call) {
        TreeMap<String, ObjectNode> all = new TreeMap<>();
        config.get().plugins().actions().forEach((name, action) -> {
            ObjectNode view = Json.object().put("name", name).put("description", action.description());
            view.set("settings_schema", action.settings().json());
            all.put(name, view.set("input_schema", action.input().json()));
        });
        return page(call, all);
    }

    /** Pages by name. Without a limit, all are on one page. */
    private static ObjectNode page(Call call, TreeMap<String, ObjectNode> all) {
        call.allowOnly("limit", "cursor");
        List<ObjectNode> rest = List.copyOf(
                all.tailMap(requireNonNullElse(call.text("cursor"), ""), false).values());
        int count = call.text("limit") == null ? rest.size() : Math.min(call.limit(), rest.size());
        ObjectNode page = Json.object();
        page.putArray("data").addAll(rest.subList(0, count));
        return page.put(
                "next", count < rest.size() ? rest.get(count - 1).path("name").asText() : null);
    }

    private static ObjectNode view(Preset preset) {
        ObjectNode view = Json.object()
                .put("name", preset.name())
                .put("title", preset.title())
                .put("kind", "preset")
                .put("secret", preset.secret().name().toLowerCase(Locale.ROOT))
                .put("takes_verify_token", preset.takesVerifyToken())
                .put("can_sign", preset.signer().isPresent());
        view.set("settings_schema", preset.settingsSchema());
        Guide guide = Guide.of(preset.name()).orElseThrow();
        view.put("category", guide.category().name().toLowerCase(Locale.ROOT))
                .put("docs_url", guide.docs())
                .put("secret_issuer", guide.secretIssuer().name().toLowerCase(Locale.ROOT))
                .put("rank", guide.rank())
                .put("has_event_type", guide.type() != null)
                .put("split", guide.split());
        guide.steps().forEach(view.putArray("setup_steps")::add);
        ArrayNode types = view.putArray("event_types");
        for (Guide.EventType event : guide.events()) {
            types.addObject()
                    .put("type", event.type())
                    .put("description", event.description())
                    .put("envelope_only", event.sample() == null)
                    .set("sample", view(Samples.of(guide, event, Instant.now())));
        }
        return view.set(
                "sample",
                Samples.of(preset.name(), Instant.now()).map(PluginRoutes::view).orElse(NullNode.getInstance()));
    }

    private static JsonNode view(RequestDraft sample) {
        return sample.json().retain("headers", "body");
    }

    private static ObjectNode view(Connector connector) {
        ObjectNode view = Json.object()
                .put("name", connector.name())
                .put("title", Preset.titleOf(connector.name()))
                .put("kind", "connector")
                .put("secret", "optional")
                .put("takes_verify_token", false)
                .put("can_sign", false)
                .put("has_event_type", false);
        view.set("settings_schema", ExactJson.parse(connector.settingsSchema().getBytes(UTF_8)));
        List.of("sample", "category", "docs_url", "secret_issuer", "rank", "split")
                .forEach(view::putNull);
        List.of("setup_steps", "event_types").forEach(view::putArray);
        return view;
    }
}
