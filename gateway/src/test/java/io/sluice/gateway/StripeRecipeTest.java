package io.sluice.gateway;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.gateway.harness.Client;
import io.sluice.gateway.harness.Eventually;
import io.sluice.gateway.harness.GatewayProcess;
import io.sluice.gateway.harness.Hmac;
import io.sluice.gateway.harness.TestDatabase;
import io.sluice.gateway.harness.TestGateway;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

/** The manual's first recipe, on a stream that is shuffled, repeats itself, and loses its gateway to kill -9. */
class StripeRecipeTest {
    private static final int ORDERS = 150;
    private static final List<String> CURRENCIES = List.of("eur", "jpy", "usd");

    private final TestDatabase shop = TestDatabase.create();

    @Test
    void sumsByCurrencyEqualThoseOfTheInput() throws Exception {
        Random random = new Random(7);
        Map<String, Long> expected = new TreeMap<>();
        List<String> stream = new ArrayList<>();
        for (int order = 0; order < ORDERS; order++) {
            long amount = random.nextLong(1, 1L << 54);
            String currency = CURRENCIES.get(random.nextInt(CURRENCIES.size()));
            expected.merge(currency, amount, Long::sum);
            stream.add(event(order, "processing", 1, amount, currency));
            stream.addAll(Collections.nCopies(1 + random.nextInt(2), event(order, "succeeded", 2, amount, currency)));
        }
        Collections.shuffle(stream, random);
        shop.sql(recipe("sql"));
        TestDatabase database = TestDatabase.create();
        String yaml = recipe("yaml").replaceFirst("\\$\\{SHOP_URL[^}]*}", shop.url());

        try (GatewayProcess killed = new GatewayProcess(database, yaml).launch().awaitReady()) {
            send(killed, stream.subList(0, stream.size() / 2));
            killed.signal("KILL");
            killed.awaitExit();
        }
        try (TestGateway gateway = new TestGateway(database, yaml)) {
            send(gateway, stream.subList(stream.size() / 3, stream.size()));
            Eventually.get(() -> gateway.get("/deliveries?status=pending").path("data"), JsonNode::isEmpty);

            assertThat(sumsOfInteractions(gateway)).isEqualTo(expected);
        }
        assertThat(
                        shop.sql(
                                "SELECT currency || '=' || sum(amount) FROM orders WHERE status = 'succeeded' GROUP BY currency ORDER BY 1"))
                .isEqualTo(expected.entrySet().stream().map(Object::toString).toList());
        assertThat(database.sql("SELECT count(*) || ' to ' || max(number) FROM interactions"))
                .containsExactly(ORDERS + " to " + ORDERS);
    }

    private static Map<String, Long> sumsOfInteractions(Client gateway) throws IOException {
        Matcher metric = Pattern.compile("(?s)-d '(.*?)'").matcher(recipe("sh"));
        assertThat(metric.find()).isTrue();
        assertThat(gateway.api("POST", "/interaction-metrics", metric.group(1)).status())
                .isEqualTo(201);
        return gateway.api("POST", "/interaction-metrics/sales/calculate", "")
                .json()
                .path("results")
                .valueStream()
                .collect(Collectors.toMap(
                        row -> row.at("/dimensions/interaction_currency").asText(),
                        row -> row.path("value").decimalValue().longValueExact()));
    }

    private static String event(int order, String status, int step, long amount, String currency) {
        return """
                {"id": "evt_%1$d_%3$d", "object": "event", "type": "payment_intent.%2$s", "created": 170000000%3$d,
                 "data": {"object": {"id": "pi_%1$d", "amount": %4$d, "currency": "%5$s", "status": "%2$s"}}}""".formatted(order, status, step, amount, currency);
    }

    private static void send(Client gateway, List<String> bodies) {
        bodies.parallelStream().forEach(body -> {
            long now = Instant.now().getEpochSecond();
            String signature = HexFormat.of()
                    .formatHex(Hmac.digest("HmacSHA256", "whsec_example", (now + "." + body).getBytes(UTF_8)));
            assertThat(gateway.post("/in/stripe", body, "Stripe-Signature", "t=" + now + ",v1=" + signature)
                            .status())
                    .isEqualTo(200);
        });
    }

    private static String recipe(String language) throws IOException {
        return Pattern.compile("(?s)```" + language + "\\n(.*?)```")
                .matcher(Files.readString(Path.of("../docs/recipes.md")))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }
}
