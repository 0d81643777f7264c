package io.sluice.gateway.cli.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import com.fasterxml.jackson.databind.util.RawValue;
import io.sluice.gateway.cli.support.UsageError;
import io.sluice.gateway.config.tree.ReadContext;
import io.sluice.gateway.config.tree.Units;
import io.sluice.gateway.model.EventStatus;
import io.sluice.gateway.platform.support.Labelled;
import io.sluice.gateway.platform.support.Times;
import io.sluice.router.Json;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Collections;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The options that select events. */
final class SearchOptions {
    private static final int MAX_FILTER_BYTES = 64 * 1024;

    @Option(
            names = {"-b", "--bridge"},
            paramLabel = "NAME",
            order = 10,
            description = "Only events of this bridge.")
    private @Nullable String bridge;

    @Option(
            names = "--status",
            paramLabel = "STATUS",
            order = 11,
            completionCandidates = Statuses.class,
            description = "One of ${COMPLETION-CANDIDATES}.")
    private @Nullable String status;

    @Option(
            names = {"--event-type", "--type"},
            paramLabel = "TYPE",
            order = 12,
            description = "Only events of this type.")
    private @Nullable String eventType;

    @Option(
            names = "--idempotency-key",
            paramLabel = "KEY",
            order = 13,
            description = "Only events with this idempotency key.")
    private @Nullable String idempotencyKey;

    @Option(
            names = "--transaction-id",
            paramLabel = "ID",
            order = 14,
            description = "Only events with this transaction id from a connector.")
    private @Nullable String transactionId;

    @Option(
            names = "--provider-status",
            paramLabel = "STATUS",
            order = 15,
            description = "Only events with this status from a connector.")
    private @Nullable String providerStatus;

    @Option(
            names = {"--since", "--from"},
            paramLabel = "WHEN",
            order = 16,
            description = "From this long ago (2h), or from this time (RFC 3339).")
    private @Nullable String from;

    @Option(
            names = {"--to", "--until"},
            paramLabel = "WHEN",
            order = 17,
            description = "Only events before this; same formats as --since.")
    private @Nullable String to;

    @Option(
            names = "--filter",
            paramLabel = "JSON|@FILE",
            order = 18,
            description = "Only events that match this filter.")
    private @Nullable String filter;

    @Option(
            names = {"-q", "--search"},
            paramLabel = "TEXT",
            order = 19,
            description = "Only events that contain this text, in any letter case.")
    private @Nullable String text;

    @Option(
            names = "--anywhere",
            paramLabel = "TEXT",
            order = 19,
            description = "Like --search, but also in headers, the sender's address and the trace id.")
    private @Nullable String anywhere;

    @Option(
            names = "--delivery-status",
            paramLabel = "STATUS",
            order = 20,
            description = "Only events with a delivery that is pending, delivered, failed or cancelled.")
    private @Nullable String deliveryStatus;

    static final class Statuses implements Iterable<String> {
        @Override
        public Iterator<String> iterator() {
            return Labelled.labels(EventStatus.class).iterator();
        }
    }

    /** Those that were given, by their names in the API. */
    Map<String, String> parameters() {
        Map<String, String> search = new LinkedHashMap<>();
        put(search, "bridge", bridge);
        put(search, "status", status);
        put(search, "event_type", eventType);
        put(search, "idempotency_key", idempotencyKey);
        put(search, "transaction_id", transactionId);
        put(search, "provider_status", providerStatus);
        put(search, "delivery_status", deliveryStatus);
        put(search, "q", text);
        put(search, "anywhere", anywhere);
        put(search, "from", from == null ? null : time("--since", from));
        put(search, "to", to == null ? null : time("--to", to));
        put(search, "filter", filter == null ? null : filterJson(filter));
        if (status != null && Labelled.find(EventStatus.class, status).isEmpty()) {
            throw new UsageError("--status must be one of " + String.join(", ", new Statuses())
                    + (status.equals("failed") ? "; only deliveries fail, and replay --failed retries them" : ""));
        }
        return search;
    }

    /** The same, for events with a delivery to a destination. */
    Map<String, String> parameters(@Nullable String destination) {
        Map<String, String> search = parameters();
        put(search, "destination", destination);
        return search;
    }

    /** As the body of a request that starts a job. */
    static ObjectNode asJson(Map<String, String> search) {
        ObjectNode request = Json.object();
        search.forEach(request::put);
        if (search.containsKey("filter")) {
            request.putRawValue("filter", new RawValue(search.get("filter")));
        }
        return request;
    }

    /** An empty value, as from a script's unset variable, would widen the search to everything. */
    private static void put(Map<String, String> search, String name, @Nullable String value) {
        if (value != null && value.isEmpty()) {
            throw new UsageError("--" + (name.equals("q") ? "search" : name.replace('_', '-')) + " is empty");
        }
        if (value != null) {
            search.put(name, value);
        }
    }

    /** A time, or a duration before now, in RFC 3339. */
    static String time(String option, String text) {
        try {
            // A bare 2026 or 1767225600 is more likely meant as a time than as so many seconds ago.
            if (text.matches("[\\d.]+ ?[a-z]+|\\d{1,3}")) {
                return Times.format(
                        Collections.max(List.of(Instant.EPOCH, Instant.now().minus(Units.duration(text)))));
            }
            return Times.parseTimeOrDate(text)
                    .orElseThrow(IllegalArgumentException::new)
                    .toInstant()
                    .toString();
        } catch (IllegalArgumentException e) {
            throw new UsageError(option + ": \"" + text
                    + "\" is neither a duration such as 30m, 2h or 7d, nor a time such as 2026-01-31T09:00:00Z");
        }
    }

    static String filterJson(String given) {
        try {
            JsonNode json =
                    Json.MAPPER.readTree(given.startsWith("@") ? read(given.substring(1)) : given.getBytes(UTF_8));
            if (json.isContainerNode()) {
                return json.toString();
            }
        } catch (IOException notJson) {
            // The example below helps more than a parser's words.
        }
        throw new UsageError("--filter must be JSON, such as '{\"body.amount\": {\"$gt\": 100}}'");
    }

    private static byte[] read(String file) {
        try (InputStream in = Files.newInputStream(Path.of(file))) {
            byte[] bytes = in.readNBytes(MAX_FILTER_BYTES);
            if (in.read() >= 0) {
                throw new UsageError("--filter: " + file + " is larger than 64KB");
            }
            return bytes;
        } catch (IOException e) {
            throw new UsageError("--filter: cannot read " + file + ": " + ReadContext.describe(e));
        }
    }
}
