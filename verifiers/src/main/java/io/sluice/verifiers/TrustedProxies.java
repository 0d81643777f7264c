package io.sluice.verifiers;

import static java.util.Objects.requireNonNullElse;

import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The proxies whose X-Forwarded-* headers are believed. */
public record TrustedProxies(AddressRanges ranges) {
    private static final int MAX_HOPS = 32;
    private static final Pattern WITH_PORT = Pattern.compile("\\[(.+)](?::\\d+)?|([\\d.]+):\\d+");

    /**
     * Reads X-Forwarded-For from the right, past trusted proxies: anything further left is the sender's own claim.
     *
     * @param forwardedFor every line of that header, in order
     */
    public String clientAddress(String peer, List<String> forwardedFor) {
        if (forwardedFor.isEmpty()) {
            return peer;
        }
        String client = peer;
        String[] hops = String.join(",", forwardedFor).split(",");
        for (int i = hops.length - 1; i >= Math.max(0, hops.length - MAX_HOPS) && ranges.contains(client); i--) {
            client = withoutPort(hops[i].trim());
        }
        return client;
    }

    private static String withoutPort(String hop) {
        Matcher matcher = WITH_PORT.matcher(hop);
        return matcher.matches() ? requireNonNullElse(matcher.group(1), matcher.group(2)) : hop;
    }
}
