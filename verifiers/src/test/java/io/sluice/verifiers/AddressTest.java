package io.sluice.verifiers;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.List;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.constraints.IntRange;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class AddressTest {
    private static final TrustedProxies PROXIES = new TrustedProxies(AddressRanges.parse(List.of("192.0.2.0/24")));

    @ParameterizedTest
    @CsvSource({
        "192.0.2.0/24, 192.0.2.255, true",
        "192.0.2.0/24, 192.0.3.0, false",
        "192.0.2.77/24, 192.0.2.1, true",
        "192.0.2.0, 192.0.2.1, false",
        "192.0.2.0/24, ::ffff:192.0.2.9, true",
        "::ffff:192.0.2.0/120, 192.0.2.9, true",
        "2001:db8::/32, 2001:DB8:0:0:0:0:0:1, true",
        "2001:db8::/32, 2001:db9::1, false",
        "0.0.0.0/0, 2001:db8::1, false",
        "::/0, 2001:db8::1, true",
        "fe80::/10, fe80::1%eth0, true",
        "0.0.0.0/0, unknown, false",
        "0.0.0.0/0, '', false",
        "192.0.2.0/24, 192.0.2.0/25, false"
    })
    void aRangeHoldsItsAddressesAndNoOthers(String range, String address, boolean held) {
        assertThat(AddressRanges.parse(List.of(range)).contains(address)).isEqualTo(held);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "",
                "*",
                "example.com",
                "192.0.2",
                "192.0.2.*",
                "192.0.2.256",
                "192.0.2.0/33",
                "2001:db8::/129",
                "3221225985",
                "/64"
            })
    void anEntryThatIsNoAddressIsQuoted(String entry) {
        assertThatThrownBy(() -> AddressRanges.parse(List.of(entry)))
                .hasMessageContaining("\"" + entry + "\" is not an IP address");
    }

    @Property(seed = "1")
    void membershipFollowsThePrefixBits(
            @ForAll int base, @ForAll @IntRange(max = 32) int prefix, @ForAll @IntRange(max = 31) int flipped) {
        AddressRanges range = AddressRanges.parse(List.of(dotted(base) + "/" + prefix));

        assertThat(range.contains(dotted(base ^ (Integer.MIN_VALUE >>> flipped))))
                .isEqualTo(flipped >= prefix);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "203.0.113.5 | 198.51.100.1 | 203.0.113.5",
                "192.0.2.1 | 198.51.100.1 | 198.51.100.1",
                "192.0.2.1 | 198.51.100.1, 203.0.113.5, 192.0.2.2 | 203.0.113.5",
                "192.0.2.1 | 198.51.100.1:4711 | 198.51.100.1",
                "192.0.2.1 | [2001:db8::1]:4711 | 2001:db8::1",
                "192.0.2.1 | 2001:db8::1 | 2001:db8::1",
                "192.0.2.1 | 198.51.100.1, unknown | unknown"
            })
    void theClientIsTheLastHopThatIsNotATrustedProxy(String peer, String forwardedFor, String client) {
        assertThat(PROXIES.clientAddress(peer, List.of(forwardedFor))).isEqualTo(client);
    }

    @Property(seed = "1")
    void aSendersOwnClaimChangesNothing(@ForAll String claim) {
        assertThat(PROXIES.clientAddress("192.0.2.1", List.of(claim, "203.0.113.5")))
                .isEqualTo("203.0.113.5");
    }

    private static String dotted(int address) {
        return "%d.%d.%d.%d".formatted(address >>> 24, (address >>> 16) & 255, (address >>> 8) & 255, address & 255);
    }
}
