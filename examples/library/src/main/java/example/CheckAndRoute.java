package example;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.router.Json;
import io.sluice.router.filter.Filter;
import io.sluice.router.view.Body;
import io.sluice.router.view.EventView;
import io.sluice.verifiers.Preset;
import io.sluice.verifiers.WebhookRequest;
import io.sluice.verifiers.presets.Presets;
import java.io.IOException;
import java.time.Clock;
import java.time.Instant;

/** Checks a GitHub signature and tries a filter, with no gateway. */
public final class CheckAndRoute {
    private CheckAndRoute() {}

    public static void main(String[] arguments) throws IOException {
        Preset github = Presets.named("github").orElseThrow();
        WebhookRequest unsigned = WebhookRequest.builder()
                .body("{\"action\": \"opened\"}".getBytes(UTF_8))
                .build();
        WebhookRequest request = github.signer().orElseThrow().sign(unsigned, "a secret", Instant.now());

        boolean genuine = github.scheme()
                .verifier(github.setup("a secret"))
                .verify(request, Clock.systemUTC())
                .genuine();

        Filter opened = Filter.compile(Json.MAPPER.readTree("{\"body.action\": \"opened\"}"));
        Body body = new Body(request.body(), "application/json", null, 1 << 20);
        EventView event = new EventView("POST", "/", "", request.headers(), body::tree, Json::object);
        System.out.println("genuine: " + genuine + ", matches: " + opened.matches(event));
    }
}
