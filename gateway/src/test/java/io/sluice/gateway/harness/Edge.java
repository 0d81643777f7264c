package io.sluice.gateway.harness;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.function.IntFunction;

/**
 * A limit on a POST to the API, as a row of a table of tests.
 *
 * @param body of a given size, with single quotes for double
 * @param within the status at the limit
 * @param beyond the status one past it
 */
public record Edge(String what, int limit, String path, IntFunction<String> body, int within, int beyond) {
    public void check(Client gateway) {
        assertStatus(gateway, limit + 1, beyond);
        assertStatus(gateway, limit, within);
    }

    private void assertStatus(Client gateway, int size, int status) {
        Reply reply = gateway.api("POST", path, Texts.quoted(body.apply(size)));
        assertThat(reply.status())
                .as(() -> what + " at " + size + ": " + reply.field("detail"))
                .isEqualTo(status);
    }

    @Override
    public String toString() {
        return what;
    }
}
