package io.sluice.gateway.model;

import java.security.SecureRandom;
import java.time.Instant;
import java.util.Comparator;
import java.util.HexFormat;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.UUID;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Ids that sort by time: 48 bits of milliseconds, a 16-bit counter, 48 random bits, and 16 bits that are zero in an
 * event's id and number its deliveries. So a delivery names its event, and neither needs an index to find the other.
 */
public final class Ids {
    public static final int MAX_DELIVERIES = 0xFFFF;

    /** Unsigned, as PostgreSQL orders them and {@link UUID#compareTo} does not. */
    public static final Comparator<UUID> ORDER = (one, other) -> {
        int high = Long.compareUnsigned(one.getMostSignificantBits(), other.getMostSignificantBits());
        return high != 0 ? high : Long.compareUnsigned(one.getLeastSignificantBits(), other.getLeastSignificantBits());
    };

    /**
     * How many holders of a destination's name can be told apart. A delivery's number has 2 bits for the turn, then 4 for its
     * depth in a chain of dead letters, then 10 for its place.
     */
    public static final int TURNS = 4;

    private static final int TURN_STEP = 16_384;
    private static final int DEAD_LETTER_STEP = 1024;
    private static final Pattern EVENT = Pattern.compile("evt_([0-9a-f]{16})([0-9a-f]{12})");
    private static final Pattern DELIVERY = Pattern.compile("dlv_([0-9a-f]{16})([0-9a-f]{16})");
    private static final HexFormat HEX = HexFormat.of();
    private static final IdClock CLOCK = new IdClock(System::currentTimeMillis);
    private static final SplittableRandom SEEDS = new SplittableRandom(new SecureRandom().nextLong());
    private static final ThreadLocal<SplittableRandom> RANDOM = ThreadLocal.withInitial(Ids::split);

    private Ids() {}

    public static UUID newEvent() {
        return new UUID(CLOCK.next(), RANDOM.get().nextLong() << 16);
    }

    /** A new event's id with the time of an earlier one. Those with higher places sort later. */
    public static UUID newEventAt(UUID earlier, int place) {
        return new UUID(earlier.getMostSignificantBits() + place, RANDOM.get().nextLong() << 16);
    }

    /** @param number from 1 to {@link #MAX_DELIVERIES} */
    public static UUID delivery(UUID event, int number) {
        return new UUID(event.getMostSignificantBits(), event.getLeastSignificantBits() | number);
    }

    /** @param place from 1, among the event's deliveries */
    public static UUID delivery(UUID event, int place, int turn) {
        return delivery(event, turn * TURN_STEP + place);
    }

    /** The id that it would have had if no destination had been renamed. */
    public static UUID inFirstTurn(UUID delivery) {
        return delivery(eventOf(delivery), (int) (delivery.getLeastSignificantBits() & MAX_DELIVERIES) % TURN_STEP);
    }

    /** Of a dead letter, the delivery that failed; otherwise null. The database numbers them so. */
    public static @Nullable UUID failedBefore(UUID delivery) {
        long number = delivery.getLeastSignificantBits() & MAX_DELIVERIES;
        return number % TURN_STEP > DEAD_LETTER_STEP
                ? delivery(eventOf(delivery), (int) number - DEAD_LETTER_STEP)
                : null;
    }

    public static UUID eventOf(UUID delivery) {
        return new UUID(delivery.getMostSignificantBits(), delivery.getLeastSignificantBits() & ~(long) MAX_DELIVERIES);
    }

    public static Instant time(UUID id) {
        return Instant.ofEpochMilli(millis(id));
    }

    public static long millis(UUID id) {
        return id.getMostSignificantBits() >>> 16;
    }

    public static String eventText(UUID id) {
        return "evt_" + HEX.toHexDigits(id.getMostSignificantBits())
                + HEX.toHexDigits(id.getLeastSignificantBits() >>> 16, 12);
    }

    public static String deliveryText(UUID id) {
        return "dlv_" + HEX.toHexDigits(id.getMostSignificantBits()) + HEX.toHexDigits(id.getLeastSignificantBits());
    }

    public static Optional<UUID> parseEvent(String text) {
        return parse(EVENT.matcher(text), 16);
    }

    public static Optional<UUID> parseDelivery(String text) {
        return parse(DELIVERY.matcher(text), 0);
    }

    private static Optional<UUID> parse(Matcher id, int shift) {
        return id.matches()
                ? Optional.of(new UUID(
                        HexFormat.fromHexDigitsToLong(id.group(1)),
                        HexFormat.fromHexDigitsToLong(id.group(2)) << shift))
                : Optional.empty();
    }

    private static synchronized SplittableRandom split() {
        return SEEDS.split();
    }
}
