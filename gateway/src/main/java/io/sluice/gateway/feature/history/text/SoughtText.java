package io.sluice.gateway.feature.history.text;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16;
import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.gateway.model.Event;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.model.TraceParent;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.router.view.MediaType;
import io.sluice.verifiers.Encoding;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.UnaryOperator;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A text to look for, in any letter case, as it was sent or with its escapes undone. Threads may share it. */
public final class SoughtText {
    private static final int LONGEST = 1000;
    public static final String EXPECTED = "some text, of at most " + LONGEST + " characters";

    /** A form field may hold JSON, whose strings may hold JSON or a URL again. */
    private static final int DEEPEST_NESTING = 3;

    private static final List<UnaryOperator<String>> DECODERS = List.of(Escapes::percent, Escapes::json, Escapes::xml);

    /** Where Pub/Sub and CloudEvents carry their content. */
    private static final Pattern BASE64_FIELD =
            Pattern.compile("\"data(?:_base64)?+\"\\s*+:\\s*+\"([A-Za-z0-9+/\\\\]{4,}+)=*+\"");

    private static final int START_OF_DATA =
            ByteBuffer.wrap("\"dat".getBytes(ISO_8859_1)).getInt();
    private static final boolean[] MARKS = marks("\0%&\\");
    private static final boolean[] MARKS_WITH_PLUS = marks("\0%&\\+");

    private final char[] sought;
    private final boolean hasSpace;
    private final boolean anywhere;

    /** Horspool's table, by a character's low byte: how far the search may move on when that one is last. */
    private final int[] skips = new int[256];

    /** Empty if it is blank or too long. */
    public static Optional<SoughtText> of(String text) {
        return of(text, false);
    }

    /** As {@link #of(String)}, and it is also looked for in the headers, the sender's address and the trace id. */
    public static Optional<SoughtText> anywhere(String text) {
        return of(text, true);
    }

    private static Optional<SoughtText> of(String text, boolean anywhere) {
        return text.isBlank() || text.length() > LONGEST
                ? Optional.empty()
                : Optional.of(new SoughtText(text, anywhere));
    }

    private SoughtText(String text, boolean anywhere) {
        this.anywhere = anywhere;
        sought = new char[text.length()];
        hasSpace = text.indexOf(' ') >= 0;
        Arrays.fill(skips, sought.length);
        for (int i = 0; i < sought.length; i++) {
            sought[i] = fold(text.charAt(i));
            if (i < sought.length - 1) {
                skips[sought[i] & 0xFF] = sought.length - 1 - i;
            }
        }
    }

    /** What {@link TextScan} finds, for an event that has been read whole. */
    public boolean isInEvent(Event event, Message whole, String clientAddress, int maxInflatedSize) {
        return isIn(event.type())
                || isIn(event.idempotencyKey())
                || (anywhere && (isInOrigin(clientAddress, event.trace()) || isInHeaders(whole.headers())))
                || isInAnyFormOf(whole.path())
                || isInAnyFormOf(Masking.query(whole.query()))
                || isInBody(whole.readableBody(maxInflatedSize).inflated(), whole.header("Content-Type"));
    }

    boolean isSoughtAnywhere() {
        return anywhere;
    }

    boolean isInOrigin(String clientAddress, @Nullable TraceParent trace) {
        return isWordOf(clientAddress) || (trace != null && isWordOf(trace.traceId()));
    }

    /** In the values that the API shows, or a search could confirm a credential. A body's length is nobody's number. */
    boolean isInHeaders(List<Map.Entry<String, String>> headers) {
        for (Map.Entry<String, String> line : headers) {
            if (isWordOf(line.getValue())
                    && !line.getValue().equals(Masking.MASK)
                    && !Masking.looksLikeCredential(line.getKey())
                    && !line.getKey().equalsIgnoreCase("Content-Length")) {
                return true;
            }
        }
        return false;
    }

    /** Not as part of a longer word: a short order number occurs by chance in one signature of a thousand. */
    private boolean isWordOf(String text) {
        for (int at = indexIn(text, 0); at >= 0; at = indexIn(text, at + 1)) {
            if (!splitsAWord(text, at) && !splitsAWord(text, at + sought.length)) {
                return true;
            }
        }
        return false;
    }

    private static boolean splitsAWord(String text, int at) {
        return at > 0
                && at < text.length()
                && Character.isLetterOrDigit(text.charAt(at - 1))
                && Character.isLetterOrDigit(text.charAt(at));
    }

    /** Only as it stands. */
    boolean isIn(@Nullable String text) {
        return text != null && indexIn(text, 0) >= 0;
    }

    private int indexIn(String text, int from) {
        int last = sought.length - 1;
        for (int end = from + last; end < text.length(); ) {
            char ending = fold(text.charAt(end));
            if (ending == sought[last] && beginsAt(text, end - last)) {
                return end - last;
            }
            end += skips[ending & 0xFF];
        }
        return -1;
    }

    /** As it stands, or decoded. */
    boolean isInAnyFormOf(String text) {
        // Decoding only shortens a text, and most paths and queries are short.
        if (text.length() < sought.length) {
            return false;
        }
        return isIn(text)
                || isInDecoded(text)
                || (hasSpace && mayBeAForm(text) && isInFormFields(text.replace('+', ' ')))
                || isInBase64Fields(text);
    }

    /** Whether a body is ASCII with nothing to decode, as most are. {@link #isInPlain} then searches it several times as fast. */
    boolean isPlain(byte[] body) {
        boolean[] marks = hasSpace ? MARKS_WITH_PLUS : MARKS;
        int lastFour = 0;
        for (byte next : body) {
            lastFour = lastFour << 8 | next;
            if (marks[next & 0xFF] || lastFour == START_OF_DATA) {
                return false;
            }
        }
        return true;
    }

    boolean isInPlain(byte[] body) {
        int last = sought.length - 1;
        for (int end = last; end < body.length; end += skips[fold((char) body[end])]) {
            int same = 0;
            while (same <= last && fold((char) body[end - same]) == sought[last - same]) {
                same++;
            }
            if (same > last) {
                return true;
            }
        }
        return false;
    }

    private static boolean[] marks(String escapes) {
        boolean[] marks = new boolean[256];
        Arrays.fill(marks, 0x80, marks.length, true);
        escapes.chars().forEach(mark -> marks[mark] = true);
        return marks;
    }

    /** A body whose meaning depends on its headers: it is compressed, binary, or not in UTF-8. */
    static boolean needsHeaders(String asUtf8) {
        return asUtf8.indexOf('\uFFFD') >= 0 || asUtf8.indexOf(0) >= 0;
    }

    /** @param inflated the body with its Content-Encoding undone */
    boolean isInBody(byte[] inflated, @Nullable String contentType) {
        String asUtf8 = new String(inflated, UTF_8);
        return isInAnyFormOf(asUtf8)
                || (needsHeaders(asUtf8) && isInAnyFormOf(new String(inflated, charset(inflated, contentType))));
    }

    private static Charset charset(byte[] bytes, @Nullable String contentType) {
        if (bytes.length > 1 && ((bytes[0] == -1 && bytes[1] == -2) || (bytes[0] == -2 && bytes[1] == -1))) {
            return UTF_16;
        }
        try {
            Charset named =
                    Charset.forName(MediaType.parse(contentType).parameters().getOrDefault("charset", "ISO-8859-1"));
            return named.equals(UTF_8) ? ISO_8859_1 : named;
        } catch (IllegalArgumentException unknown) {
            return ISO_8859_1;
        }
    }

    private boolean isInFormFields(String spaced) {
        return isIn(spaced) || isInDecoded(spaced);
    }

    private boolean isInDecoded(String original) {
        String text = original;
        int before = Integer.MAX_VALUE;
        // Undoing an escape always shortens the text.
        for (int depth = 0; depth < DEEPEST_NESTING && text.length() < before; depth++) {
            before = text.length();
            for (UnaryOperator<String> decoder : DECODERS) {
                String decoded = decoder.apply(text);
                if (decoded.length() < text.length() && isIn(decoded)) {
                    return true;
                }
                text = decoded;
            }
        }
        // Such as "100%25" in a JSON string, which was not meant as an escape.
        return text.length() < original.length() && original.indexOf('%') >= 0 && isIn(Escapes.json(original));
    }

    private boolean isInBase64Fields(String text) {
        for (int at = text.indexOf("\"data"); at >= 0; at = text.indexOf("\"data", at + 1)) {
            Matcher field = BASE64_FIELD.matcher(text).region(at, text.length());
            if (field.lookingAt()) {
                String content = new String(
                        Encoding.BASE64.decode(field.group(1).replace("\\", "")).orElse(new byte[0]), UTF_8);
                // Any word is valid base64, but few decode to text.
                if (!needsHeaders(content) && (isIn(content) || isInDecoded(content))) {
                    return true;
                }
            }
        }
        return false;
    }

    private static boolean mayBeAForm(String text) {
        return text.indexOf('+') >= 0 && text.indexOf(' ') < 0 && "{[<\"".indexOf(text.charAt(0)) < 0;
    }

    private boolean beginsAt(String text, int start) {
        for (int i = 0; i < sought.length - 1; i++) {
            if (fold(text.charAt(start + i)) != sought[i]) {
                return false;
            }
        }
        return true;
    }

    private static char fold(char letter) {
        if (letter < 0x80) {
            return (char) (letter - 'A') < 26 ? (char) (letter | 0x20) : letter;
        }
        return Character.toLowerCase(Character.toUpperCase(letter));
    }
}
