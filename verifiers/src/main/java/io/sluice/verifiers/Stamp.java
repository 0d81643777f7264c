package io.sluice.verifiers;

import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Where a known sender puts the time of signing, and how it writes it. Reading gives null when it is not there. */
public sealed interface Stamp extends Function<WebhookRequest, @Nullable String> {
    /** Only signing needs the unit: {@link Freshness} reads them all. */
    enum Unit {
        SECONDS,
        MILLISECONDS,
        RFC_3339;

        String write(Instant time) {
            return switch (this) {
                case SECONDS -> Long.toString(time.getEpochSecond());
                case MILLISECONDS -> Long.toString(time.toEpochMilli());
                case RFC_3339 -> time.truncatedTo(ChronoUnit.SECONDS).toString();
            };
        }
    }

    /** In a header of its own. */
    record InHeader(String name, Unit unit) implements Stamp {
        @Override
        public @Nullable String apply(WebhookRequest request) {
            return request.header(name);
        }
    }

    /** In seconds, as an entry of the signature's header, like the t of "t=1,v1=ab". */
    record InList(String header, String prefix, String separator) implements Stamp {
        @Override
        public @Nullable String apply(WebhookRequest request) {
            for (String entry : String.join(separator, request.headers(header)).split(separator, -1)) {
                if (entry.strip().startsWith(prefix)) {
                    return entry.strip().substring(prefix.length());
                }
            }
            return null;
        }
    }

    /** In the body, so that it is signed along with the rest. */
    record InBody(Fact field) implements Stamp {
        @Override
        public @Nullable String apply(WebhookRequest request) {
            return field.of(request);
        }
    }
}
