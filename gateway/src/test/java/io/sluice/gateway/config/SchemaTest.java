package io.sluice.gateway.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.gateway.chat.Chats;
import io.sluice.gateway.config.tree.ConfigProblem;
import io.sluice.gateway.config.tree.InvalidConfig;
import io.sluice.gateway.config.tree.JsonDocuments;
import io.sluice.gateway.config.tree.Setting;
import io.sluice.gateway.config.tree.Surroundings;
import io.sluice.gateway.config.tree.YamlReader;
import io.sluice.gateway.harness.Examples;
import io.sluice.router.Json;
import io.sluice.router.schema.JsonSchema;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.presets.Presets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.stream.Collectors;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Keeps conf/sluice.schema.json in step with the readers. A new section must also be added to every-section.yaml. */
class SchemaTest {
    private static final JsonNode DEFINITIONS = EditorSchema.ROOT.get("definitions");
    private static final JsonSchema SCHEMA = JsonSchema.compile(EditorSchema.ROOT);

    private static JsonNode sample;
    private static List<Place> places;

    /** A section of the sample, with the keys that its reader asked for and the schema's object for it. */
    private record Place(String path, Set<String> asked, JsonNode described) {
        String pathOf(String key) {
            return path.isEmpty() ? key : path + "." + key;
        }

        ObjectNode in(JsonNode document) {
            return document.withObject(
                    path.isEmpty() ? "" : "/" + path.replace("]", "").replaceAll("[.\\[]", "/"));
        }

        List<Map.Entry<String, JsonNode>> properties() {
            return described
                    .get("properties")
                    .propertyStream()
                    .filter(property -> asked.contains(property.getKey()))
                    .toList();
        }

        String problemsWith(String key, String value) {
            JsonNode changed = sample.deepCopy();
            in(changed).put(key, value);
            List<ConfigProblem> problems = new ArrayList<>();
            read(changed, problems, (section, keys) -> {});
            return problems.stream()
                    .filter(problem -> problem.key().equals(pathOf(key)))
                    .map(ConfigProblem::message)
                    .collect(Collectors.joining("\n"));
        }
    }

    @BeforeAll
    static void readTheSample() throws Exception {
        sample = json(Files.readString(Path.of("src/test/resources/every-section.yaml")));
        places = new ArrayList<>();
        List<ConfigProblem> problems = new ArrayList<>();
        read(sample, problems, (path, asked) -> places.add(place(path, asked)));
        assertThat(problems).extracting(ConfigProblem::key).containsOnly("server.tls.cert", "server.tls.key");
    }

    @Test
    void everyKeyThatAReaderTakesIsInTheSchema() {
        for (Place place : places) {
            for (String key : place.asked()) {
                if (!place.described().get("properties").has(key)) {
                    assertThat(place.problemsWith(key, "x"))
                            .as(
                                    "%s is not in the schema, so it must be asked for only to be refused",
                                    place.pathOf(key))
                            .containsAnyOf("does not apply", "cannot use another");
                }
            }
        }
    }

    @Test
    void everyKeyInTheSchemaIsOneThatAReaderTakes() {
        Map<JsonNode, Set<String>> taken = new HashMap<>();
        BiConsumer<JsonNode, Collection<String>> take = (object, keys) ->
                taken.computeIfAbsent(object, same -> new HashSet<>()).addAll(keys);
        places.forEach(place -> take.accept(place.described(), place.asked()));
        read(
                Json.object()
                        .set("transformations", Json.array().add(Json.object().put("name", "a"))),
                new ArrayList<>(),
                (path, asked) -> {
                    if (path.equals("transformations[0]")) {
                        take.accept(DEFINITIONS.get("listed_transformation"), asked);
                    }
                });
        take.accept(DEFINITIONS.get("selector"), List.of("jsonata", "jmespath"));
        settingsSchemas().forEach((name, schema) -> take.accept(DEFINITIONS.path(name), EditorSchema.keys(schema)));

        EditorSchema.objectsIn(EditorSchema.ROOT)
                .forEach(object ->
                        assertThat(taken.getOrDefault(object, Set.of())).containsAll(EditorSchema.keys(object)));
    }

    @Test
    void providersAndActionsAreThoseBuiltInWithTheirSettings() {
        assertThat(EditorSchema.choices(DEFINITIONS.at("/source/properties/provider")))
                .containsExactlyElementsOf(
                        Presets.all().stream().map(Preset::name).toList());
        assertThat(EditorSchema.choices(DEFINITIONS.at("/destination/properties/action")))
                .hasSameElementsAs(Plugins.NONE.actions().keySet());
        assertThat(EditorSchema.choices(DEFINITIONS.at("/destination/properties/type")))
                .containsAll(Chats.types());
        settingsSchemas()
                .forEach((name, schema) -> assertThat(EditorSchema.keys(DEFINITIONS.path(name)))
                        .as(name)
                        .hasSameElementsAs(EditorSchema.keys(schema)));
    }

    @Test
    void choicesAndBoundsAreTheReadersOwn() {
        Set<JsonNode> seen = new HashSet<>();
        for (Place place : places) {
            for (Map.Entry<String, JsonNode> property : place.properties()) {
                if (seen.add(property.getValue())) {
                    assertSameRange(place, property.getKey(), property.getValue());
                }
            }
        }
    }

    @Test
    void writingOutEveryDefaultChangesNothing() {
        JsonNode explicit = sample.deepCopy();
        for (Place place : places) {
            place.properties().stream()
                    .filter(property -> property.getValue().has("default"))
                    .forEach(property -> place.in(explicit)
                            .putIfAbsent(property.getKey(), property.getValue().get("default")));
        }
        List<ConfigProblem> problems = new ArrayList<>();

        Configs.assertSame(
                read(explicit, problems, (path, asked) -> {}), read(sample, new ArrayList<>(), (path, asked) -> {}));
        assertThat(problems).extracting(ConfigProblem::key).containsOnly("server.tls.cert", "server.tls.key");
        assertThat(explicit.at("/bridges/0/destinations/0/max_retries").asInt()).isEqualTo(12);
        assertThat(SCHEMA.validate(explicit)).isEmpty();
    }

    @Test
    void everyKeyIsDescribedAndMayBeEmptyOrComeFromTheEnvironment() {
        assertThat(EditorSchema.objectsIn(EditorSchema.ROOT)
                        .flatMap(object -> object.get("properties").propertyStream()))
                .allSatisfy(property -> assertThat(
                                property.getValue().path("description").asText())
                        .as(property.getKey())
                        .isNotBlank());
        JsonNode empty = sample.deepCopy();
        JsonNode filled = sample.deepCopy();
        for (Place place : places) {
            for (Map.Entry<String, JsonNode> property : place.properties()) {
                String key = property.getKey();
                if (!place.in(sample).path(key).isContainerNode()) {
                    place.in(empty).putNull(key);
                    if (!Set.of("filters", "schema", "settings", "fields").contains(key)
                            && !place.problemsWith(key, "x").contains("keys with values")) {
                        place.in(filled).put(key, "${NAME}");
                    }
                }
            }
        }
        assertThat(SCHEMA.validate(empty)).isEmpty();
        assertThat(SCHEMA.validate(filled)).isEmpty();
    }

    @ParameterizedTest(name = "{0}")
    @MethodSource("io.sluice.gateway.harness.Examples#all")
    void anExampleFits(Examples.Example example) throws InvalidConfig {
        assertThat(SCHEMA.validate(json(example.yaml()))).isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bridges: {name: 7, active: no, source: {auth: none, idempotency: none, aliases: /a}, destinations: {name: b, url: 'http://b', success_codes: 302}}",
                "bridges: {name: a, source: {provider: stripe, secret: [0123, 1e5], tolerance: none}}",
                "{server: {port: '80', max_body: 1.5 MiB}, retention: 3600, x-anchors: [1], $schema: sluice.schema.json}",
                "transformations: {name: a, fields: {b: {jmespath: c}}}"
            })
    void looseFormsSuitBoth(String yaml) throws InvalidConfig {
        assertThat(Configs.problems(yaml)).isEmpty();
        assertThat(SCHEMA.validate(json(yaml))).isEmpty();
    }

    @Test
    void aMergeKeyThatWasNotAppliedMayBringRequiredKeys() throws InvalidConfig {
        assertThat(SCHEMA.validate(json("bridges: {'<<': {source: {auth: none}}, name: a}")))
                .isEmpty();
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "bridgs: []",
                "server: {port: 70000}",
                "retention: soon",
                "log: {level: loud}",
                "bridges: {name: a}",
                "bridges: {name: A b, source: {auth: none}}",
                "bridges: {name: a, source: {auth: open}}",
                "bridges: {name: a, source: {provider: okta, secret: s, settings: {heder: b}}}",
                "bridges: {name: a, source: {auth: none}, destinations: [{name: b, url: 'http://b', retries: 3}]}"
            })
    void mistakesAreRefusedByBoth(String yaml) throws InvalidConfig {
        assertThat(Configs.problems(yaml)).isNotEmpty();
        assertThat(SCHEMA.validate(json(yaml))).isNotEmpty();
    }

    /** A reader's refusal says what it would take. */
    private static void assertSameRange(Place place, String key, JsonNode property) {
        String refusal = place.problemsWith(key, "?");
        List<String> choices = EditorSchema.choices(property);
        if (refusal.startsWith("must be one of ")) {
            assertThat(choices)
                    .as(place.pathOf(key))
                    .containsExactlyInAnyOrder(
                            refusal.replaceAll("must be one of |, not .*", "").split(", "));
        } else if (refusal.startsWith("must be a whole number") && !key.equals("threshold")) {
            assertThat(EditorSchema.forms(property))
                    .as(place.pathOf(key))
                    .anyMatch(form ->
                            refusal.contains(" from " + form.get("minimum") + " to " + form.get("maximum") + ","));
        } else if (!key.equals("provider")) {
            choices.forEach(choice -> assertThat(place.problemsWith(key, choice))
                    .as(place.pathOf(key))
                    .doesNotContain("unknown", "must be"));
        }
    }

    private static Place place(String path, Set<String> asked) {
        List<JsonNode> objects = EditorSchema.objectsAt(path);
        assertThat(objects).as("the schema's objects at %s", path).isNotEmpty();
        return new Place(path, asked, objects.get(0));
    }

    private static Map<String, JsonNode> settingsSchemas() {
        Map<String, JsonNode> schemas = new HashMap<>();
        Presets.all().forEach(preset -> schemas.put(preset.name(), preset.settingsSchema()));
        Plugins.NONE
                .actions()
                .forEach((name, action) -> schemas.put(name, action.settings().json()));
        schemas.values().removeIf(schema -> schema.path("properties").isEmpty());
        return schemas;
    }

    private static Config read(
            JsonNode document, List<ConfigProblem> problems, BiConsumer<String, Set<String>> onSection) {
        return Setting.root(JsonDocuments.of(document), new Surroundings(Map.of(), Path.of(""), onSection), problems)
                .section(root -> Config.read(root, Plugins.NONE));
    }

    private static JsonNode json(String yaml) throws InvalidConfig {
        return JsonDocuments.json(
                YamlReader.read("example", yaml.getBytes(UTF_8)).value());
    }
}
