package io.sluice.verifiers.presets;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.verifiers.Preset;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.WebhookRequest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** What holds for every preset, wherever its scheme covers it. */
class EveryPresetTest {
    static List<Fixture> all() {
        return Stream.concat(HmacFixtures.all().stream(), SpecialFixtures.all().stream())
                .toList();
    }

    static Stream<Fixture> withAScheme() {
        return all().stream().filter(fixture -> preset(fixture).scheme() != null);
    }

    static Stream<Fixture> coveringTheBody() {
        return all().stream().filter(fixture -> fixture.tamperedBody() != null);
    }

    static Stream<Fixture> withProofHeaders() {
        return all().stream().filter(fixture -> !fixture.proofHeaders().isEmpty());
    }

    static Stream<Fixture> ageing() {
        return all().stream().filter(Fixture::ages);
    }

    /** A public key can check a signature, and cannot make one. */
    static Stream<Fixture> withASharedSecret() {
        return all().stream()
                .filter(fixture -> preset(fixture).signer().isPresent()
                        && !fixture.setup().secrets().get(0).startsWith("whpk_"));
    }

    @Test
    void everyPresetWithASchemeHasAFixture() {
        assertThat(all().stream().map(Fixture::preset))
                .containsAll(Presets.all().stream()
                        .filter(preset -> preset.scheme() != null)
                        .map(Preset::name)
                        .toList());
    }

    @ParameterizedTest
    @MethodSource("withAScheme")
    void aGenuineRequestPasses(Fixture fixture) {
        assertThat(verdict(fixture, fixture.setup(), fixture.genuine(), Fixture.NOW))
                .isEqualTo(Verdict.passed());
    }

    @ParameterizedTest
    @MethodSource("all")
    void aGenuineEventIsNotTakenForAHandshake(Fixture fixture) {
        assertThat(preset(fixture).handshakes().stream()
                        .flatMap(handshake -> handshake.answer(fixture.genuine(), fixture.setup()).stream()))
                .isEmpty();
    }

    @ParameterizedTest
    @MethodSource("coveringTheBody")
    void aChangedBodyFails(Fixture fixture) {
        WebhookRequest changed = fixture.genuine().toBuilder()
                .body(fixture.tamperedBody().getBytes(UTF_8))
                .build();
        assertRefused(verdict(fixture, fixture.setup(), changed, Fixture.NOW));
    }

    @ParameterizedTest
    @MethodSource("withAScheme")
    void aWrongKeyFails(Fixture fixture) {
        assertRefused(verdict(fixture, fixture.wrongSetup(), fixture.genuine(), Fixture.NOW));
    }

    @ParameterizedTest
    @MethodSource("ageing")
    void aStaleRequestFails(Fixture fixture) {
        assertRefused(verdict(fixture, fixture.setup(), fixture.genuine(), Fixture.NOW.plus(Duration.ofDays(1))));
    }

    @ParameterizedTest
    @MethodSource("ageing")
    void halfAMinuteOfDriftIsForgiven(Fixture fixture) {
        assertThat(verdict(fixture, fixture.setup(), fixture.genuine(), Fixture.NOW.plusSeconds(30)))
                .isEqualTo(Verdict.passed());
    }

    @ParameterizedTest
    @MethodSource("withProofHeaders")
    void aMissingHeaderFails(Fixture fixture) {
        for (String header : fixture.proofHeaders()) {
            assertRefused(verdict(fixture, fixture.setup(), without(fixture.genuine(), List.of(header)), Fixture.NOW));
        }
    }

    @ParameterizedTest
    @MethodSource("all")
    void theTypeAndKeyAreAsStated(Fixture fixture) {
        assertThat(preset(fixture).eventType().of(fixture.genuine())).isEqualTo(fixture.eventType());
        assertThat(preset(fixture).idempotencyKey().of(fixture.genuine())).isEqualTo(fixture.idempotencyKey());
    }

    @ParameterizedTest
    @MethodSource("withASharedSecret")
    void whatTheSignerMakesPassesUnderItsKeyAlone(Fixture fixture) {
        WebhookRequest signed = preset(fixture)
                .signer()
                .orElseThrow()
                .sign(
                        without(fixture.genuine(), fixture.proofHeaders()),
                        fixture.setup().secrets().get(0),
                        Fixture.NOW);

        assertThat(verdict(fixture, fixture.setup(), signed, Fixture.NOW)).isEqualTo(Verdict.passed());
        assertRefused(verdict(fixture, fixture.wrongSetup(), signed, Fixture.NOW));
    }

    private static void assertRefused(Verdict verdict) {
        assertThat(verdict).isInstanceOf(Verdict.Unauthenticated.class);
    }

    private static Verdict verdict(Fixture fixture, Setup setup, WebhookRequest request, Instant now) {
        Verdict verdict = preset(fixture).scheme().verifier(setup).verify(request, Clock.fixed(now, ZoneOffset.UTC));
        for (int asked = 0; asked < 2 && verdict instanceof Verdict.NeedsDocument need; asked++) {
            assertThat(fixture.documents()).containsKey(need.url());
            verdict = need.resume().apply(fixture.documents().get(need.url()));
        }
        return verdict;
    }

    private static WebhookRequest without(WebhookRequest request, List<String> headers) {
        return request.toBuilder()
                .headers(request.headers().stream()
                        .filter(line -> headers.stream().noneMatch(line.getKey()::equalsIgnoreCase))
                        .toList())
                .build();
    }

    private static Preset preset(Fixture fixture) {
        return Presets.named(fixture.preset()).orElseThrow();
    }
}
