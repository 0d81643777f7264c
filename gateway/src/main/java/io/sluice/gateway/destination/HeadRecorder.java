package io.sluice.gateway.destination;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.io.JsonStringEncoder;
import io.sluice.gateway.platform.support.Masking;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Writes the heads of one destination's requests and replies, masked, in the form that {@link RecordedHeads} reads. Every
 * attempt pays for this, so a line is masked and encoded again only when its value changes. Lines that have ever changed
 * come last, so that attempts which are stored together can share all the rest. For one event loop.
 */
public final class HeadRecorder {
    private static final int MOST_LINES = 100;
    private static final int LONGEST_LINE = 1024;
    /** For a request, and again for its reply. */
    private static final int MOST_CHARACTERS = 4096;

    private static final int MOST_REMEMBERED = 128;
    private static final int LONGEST_NAME = 100;

    /** @param ofEvent the headers of the stored event, whose values need not be stored again */
    public record Request(
            String method,
            String uri,
            Iterable<Map.Entry<String, String>> headers,
            List<Map.Entry<String, String>> ofEvent) {}

    /** What was last written for one name. */
    private static final class Line {
        final boolean credential;

        @Nullable
        String value;

        String json = "";
        boolean varies;

        Line(boolean credential) {
            this.credential = credential;
        }

        boolean has(@Nullable String wanted) {
            return !json.isEmpty() && Objects.equals(value, wanted);
        }

        void set(@Nullable String next, String text) {
            String cut = text.length() > LONGEST_LINE ? text.substring(0, LONGEST_LINE) + "…" : text;
            StringBuilder quoted = new StringBuilder(cut.length() + 3).append('"');
            JsonStringEncoder.getInstance().quoteAsString(cut, quoted);
            varies = !json.isEmpty();
            json = quoted.append("\",").toString();
            // A long one is not worth its memory. No header's value has a line break, so the next will differ.
            value = next != null && next.length() > LONGEST_LINE ? "\n" : next;
        }
    }

    private final String opening;
    private final Target target;
    private final BiFunction<String, UnaryOperator<String>, String> shownUrl;
    private final Line requestLine = new Line(false);
    private final Map<String, Line> sent = new HashMap<>();
    private final Map<String, Line> received = new HashMap<>();
    private final StringBuilder steady = new StringBuilder();
    private final StringBuilder varying = new StringBuilder();
    private final List<String> secrets = new ArrayList<>();

    /**
     * @param field of the trace
     * @param shownUrl given a request's uri, and what masks the credentials of that attempt
     */
    public HeadRecorder(String field, Target target, BiFunction<String, UnaryOperator<String>, String> shownUrl) {
        opening = "{\"" + field + "\":[";
        this.target = target;
        this.shownUrl = shownUrl;
    }

    /** For a protocol whose replies have no headers. */
    public byte[] record(Request request) {
        return record(request, List.of(), Collections.emptyIterator(), true);
    }

    /** @param credentials those that were made for this attempt */
    public byte[] record(
            Request request,
            List<String> credentials,
            Iterator<Map.Entry<String, String>> replyHeaders,
            boolean connected) {
        steady.setLength(0);
        varying.setLength(0);
        noteSecrets(request, credentials);
        steady.append(opening);
        String start = request.method() + " " + request.uri();
        if (!requestLine.has(start)) {
            requestLine.set(start, request.method() + " " + shownUrl.apply(request.uri(), this::mask));
        }
        append(requestLine);
        write(RecordedHeads.SENT, request.headers().iterator(), sent, request.ofEvent());
        write(RecordedHeads.RECEIVED, replyHeaders, received, List.of());
        if (!connected) {
            varying.append("\"" + RecordedHeads.NOT_CONNECTED + "\",");
        }
        steady.append(varying).setLength(steady.length() - 1);
        return steady.append("]}").toString().getBytes(UTF_8);
    }

    /** A reply may repeat any credential of its request. */
    private void noteSecrets(Request request, List<String> credentials) {
        secrets.clear();
        secrets.addAll(target.secrets());
        secrets.addAll(credentials);
        Iterator<Map.Entry<String, String>> headers = request.headers().iterator();
        for (int count = 0; count < MOST_LINES && headers.hasNext(); count++) {
            Map.Entry<String, String> header = headers.next();
            if (lineOf(header.getKey(), sent).credential) {
                Trace.addCredential(header.getValue(), secrets);
            }
        }
    }

    private void write(
            char side,
            Iterator<Map.Entry<String, String>> headers,
            Map<String, Line> known,
            List<Map.Entry<String, String>> ofEvent) {
        int end = steady.length() + varying.length() + MOST_CHARACTERS;
        for (int count = 0; headers.hasNext(); count++) {
            if (count == MOST_LINES || steady.length() + varying.length() > end) {
                varying.append("\"" + RecordedHeads.CUT + "\",");
                return;
            }
            Map.Entry<String, String> header = headers.next();
            String name = header.getKey();
            Line line = lineOf(name, known);
            String value = line.credential ? Masking.MASK : header.getValue();
            if (side == RecordedHeads.SENT && !line.credential && RecordedHeads.isImplied(name, value, ofEvent)) {
                value = null;
            }
            if (!line.has(value)) {
                line.set(value, side + name + (value == null ? "" : ":" + shown(name, value)));
            }
            append(line);
        }
    }

    private String shown(String name, String value) {
        // A redirect's query often holds a signature, under any name.
        int query = name.equalsIgnoreCase("Location") ? value.indexOf('?') : -1;
        return mask(query < 0 ? value : value.substring(0, query + 1) + Masking.MASK);
    }

    private String mask(String text) {
        return Masking.text(text, secrets);
    }

    private void append(Line line) {
        (line.varies ? varying : steady).append(line.json);
    }

    private Line lineOf(String name, Map<String, Line> known) {
        if (known.size() > MOST_REMEMBERED) {
            known.clear();
        }
        Line line = known.get(name);
        if (line == null) {
            line = new Line(target.isCredential(name));
            if (name.length() <= LONGEST_NAME) {
                known.put(name, line);
            }
        }
        return line;
    }
}
