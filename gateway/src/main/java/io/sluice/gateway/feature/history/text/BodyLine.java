package io.sluice.gateway.feature.history.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.model.Message;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** The start of a body as one short line, by which a reader tells events apart. */
public final class BodyLine {
    /** A larger body is not read, or decompressed, for its line. */
    public static final int LARGEST_BODY = 256 * 1024;

    private static final int LONGEST = 200;
    /** Enough for a line, however deeply it is indented or escaped. */
    public static final int BYTES_READ = 2048;

    private static final Pattern GAP = Pattern.compile("[\\s\\p{Cc}\\p{Cf}\\p{Z}]+");

    private BodyLine() {}

    /** Null for a body that is empty or binary. It blocks. */
    public static @Nullable String of(Message message) {
        return of(
                message.readableBody(LARGEST_BODY).inflated(), requireNonNullElse(message.header("Content-Type"), ""));
    }

    /** Null for a body that is empty or binary. */
    public static @Nullable String of(byte[] body, String contentType) {
        String text = new String(body, 0, Math.min(body.length, BYTES_READ), UTF_8);
        if (text.indexOf(0) >= 0
                || text.chars().filter(letter -> letter == 0xFFFD).count() > text.length() / 10) {
            return null;
        }
        String type = contentType.toLowerCase(Locale.ROOT);
        // Some senders call their JSON a form.
        boolean form = type.startsWith("application/x-www-form-urlencoded") && !text.startsWith("{");
        String line = GAP.matcher(form ? Escapes.percent(text.replace('+', ' ')) : text)
                .replaceAll(" ")
                .strip();
        if (line.codePointCount(0, line.length()) > LONGEST) {
            return line.substring(0, line.offsetByCodePoints(0, LONGEST)) + "…";
        }
        return line.isEmpty() ? null : line + (body.length > BYTES_READ ? "…" : "");
    }
}
