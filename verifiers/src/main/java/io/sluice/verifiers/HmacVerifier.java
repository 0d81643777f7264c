package io.sluice.verifiers;

import static java.util.Objects.requireNonNullElse;

import java.security.MessageDigest;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;

final class HmacVerifier implements Verifier {
    private final HmacScheme scheme;
    private final List<HmacKey> keys;
    private final String prefix;

    HmacVerifier(HmacScheme scheme, List<HmacKey> keys) {
        this.scheme = scheme;
        this.keys = keys;
        this.prefix = requireNonNullElse(scheme.prefix(), scheme.algorithm().label() + "=");
    }

    @Override
    public Verdict verify(WebhookRequest request, Clock clock) {
        List<String> lines = request.headers(scheme.header());
        if (lines.isEmpty()) {
            return new Verdict.Unauthenticated("missing " + scheme.header() + " header");
        }
        Freshness freshness = scheme.freshness();
        String timestamp = freshness == null ? "" : freshness.timestamp().apply(request);
        if (timestamp == null) {
            return new Verdict.Unauthenticated("missing timestamp");
        }
        if (!anyMatches(digests(lines), scheme.signed().render(request, timestamp))) {
            return new Verdict.Unauthenticated("the signature in " + scheme.header() + " does not match");
        }
        return freshness == null ? Verdict.passed() : freshness.check(timestamp, clock);
    }

    private boolean anyMatches(List<byte[]> presented, List<byte[]> signed) {
        if (presented.isEmpty()) {
            return false;
        }
        boolean found = false;
        for (HmacKey key : keys) {
            byte[] expected = key.sign(signed);
            for (byte[] digest : presented) {
                found |= MessageDigest.isEqual(expected, digest);
            }
        }
        return found;
    }

    /** Entries that cannot be read are passed over: they may be of a version that we do not know. */
    private List<byte[]> digests(List<String> lines) {
        List<byte[]> digests = new ArrayList<>(1);
        for (String line : lines) {
            int start = 0;
            while (start < line.length()) {
                // A prefix may itself hold a separator, as "v1," does.
                boolean prefixed = line.startsWith(prefix, start);
                int digestStart = prefixed ? start + prefix.length() : start;
                int end = nextSeparator(line, digestStart);
                if (end > digestStart && (prefixed || scheme.prefix() == null)) {
                    scheme.encoding().decode(line.substring(digestStart, end)).ifPresent(digests::add);
                }
                start = end + 1;
            }
        }
        return digests;
    }

    private static int nextSeparator(String line, int from) {
        int index = from;
        while (index < line.length() && ", ;".indexOf(line.charAt(index)) < 0) {
            index++;
        }
        return index;
    }
}
