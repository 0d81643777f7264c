package io.sluice.gateway.api;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import net.jqwik.api.constraints.LongRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class ValuesTest {
    @Property(seed = "6", tries = 200)
    void aTimeIsReadAtAnyOffset(
            @ForAll @LongRange(max = 200_000_000_000_000L) long millis,
            @ForAll @IntRange(min = -56, max = 56) int quarters) {
        Instant time = Instant.ofEpochMilli(millis);
        String text =
                DateTimeFormatter.ISO_OFFSET_DATE_TIME.format(time.atOffset(ZoneOffset.ofTotalSeconds(quarters * 900)));

        assertThat(Values.time(text)).isEqualTo(time);
        assertThat(Values.time(text.replace('+', ' '))).isEqualTo(time);
    }

    @ParameterizedTest
    @ValueSource(strings = {"2026-02-30", "2026-01-31T09:30:00", "+999999999-01-01T00:00:00Z", "1969-12-31", "0", " "})
    void anAbsurdTimeIsRefused(String text) {
        assertThatThrownBy(() -> Values.time(text)).isInstanceOf(IllegalArgumentException.class);
    }

    @Property(seed = "6", tries = 200)
    void aNumberIsTakenOnlyWithinItsRange(@ForAll long number) {
        Function<String, Integer> parser = Values.integer(-100, 100);
        if (number >= -100 && number <= 100) {
            assertThat(parser.apply(Long.toString(number))).isEqualTo((int) number);
        } else {
            assertThatThrownBy(() -> parser.apply(Long.toString(number))).hasMessageContaining("from -100 to 100");
        }
    }
}
