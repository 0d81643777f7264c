package io.sluice.loadtest.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.GeneralSecurityException;
import java.time.Instant;
import java.util.HexFormat;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Signed JSON bodies that differ as real ones do, so that compression is not flattered. */
public final class Payloads {
    public static final String SECRET = "load-test-secret";

    private static final List<String> WORDS =
            List.of(("order invoice customer shipped pending refund europe warehouse branch commit review "
                            + "merge billing monthly trial upgrade address parcel courier discount coupon receipt payout dispute")
                    .split(" "));

    public record Payload(byte[] body, String signature) {}

    private Payloads() {}

    public static List<Payload> make(int count, int size) {
        SplittableRandom random = new SplittableRandom(size);
        return Stream.generate(() -> body(random, size))
                .limit(count)
                .map(body -> new Payload(body, sign(body)))
                .toList();
    }

    private static byte[] body(SplittableRandom random, int size) {
        StringBuilder json = new StringBuilder("{\"type\":\"order.updated\",\"items\":[");
        while (json.length() < size - 200) {
            json.append("{\"id\":\"%016x%016x\",\"amount\":%d,\"note\":\"%s %s %s\",\"at\":\"%s\"},"
                    .formatted(
                            random.nextLong(),
                            random.nextLong(),
                            random.nextInt(1_000_000),
                            word(random),
                            word(random),
                            word(random),
                            Instant.ofEpochSecond(random.nextLong(1_700_000_000L, 1_800_000_000L))));
        }
        json.append("{}],\"token\":\"");
        while (json.length() < size - 2) {
            json.append((char) random.nextInt('a', 'z' + 1));
        }
        return json.append("\"}").toString().getBytes(UTF_8);
    }

    private static String word(SplittableRandom random) {
        return WORDS.get(random.nextInt(WORDS.size()));
    }

    private static String sign(byte[] body) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), "HmacSHA256"));
            return "sha256=" + HexFormat.of().formatHex(mac.doFinal(body));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
