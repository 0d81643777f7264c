package io.sluice.router.view;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Locale;
import java.util.zip.GZIPInputStream;
import java.util.zip.Inflater;
import java.util.zip.InflaterInputStream;

/** Undoes a Content-Encoding, and stops as soon as the result passes a limit. */
final class Inflation {
    private static final int MAX_CODINGS = 2;

    private Inflation() {}

    static byte[] inflate(byte[] wire, String contentEncoding, int limit) throws UnreadableBody {
        if (wire.length == 0) {
            return wire;
        }
        String[] codings = contentEncoding.toLowerCase(Locale.ROOT).split(",");
        if (codings.length > MAX_CODINGS) {
            throw new UnreadableBody("the body has more than " + MAX_CODINGS + " content encodings", null);
        }
        byte[] bytes = wire;
        for (int i = codings.length - 1; i >= 0; i--) {
            bytes = undo(bytes, codings[i].trim(), limit);
        }
        return bytes;
    }

    private static byte[] undo(byte[] bytes, String coding, int limit) throws UnreadableBody {
        try {
            return switch (coding) {
                // Some senders name their charset here.
                case "", "identity", "utf-8", "utf8" -> bytes;
                case "gzip", "x-gzip" -> read(new GZIPInputStream(new ByteArrayInputStream(bytes), 8192), limit);
                case "deflate" -> undoDeflate(bytes, limit);
                default -> throw new UnreadableBody("the body's Content-Encoding is neither gzip nor deflate", null);
            };
        } catch (EOFException e) {
            throw new UnreadableBody("the body is not valid " + coding + ": it ends too early", e);
        } catch (IOException e) {
            throw new UnreadableBody("the body is not valid " + coding + ": " + e.getMessage(), e);
        }
    }

    /** RFC 9110 asks for a zlib wrapper, and notes that some senders leave it out. */
    private static byte[] undoDeflate(byte[] bytes, int limit) throws IOException, UnreadableBody {
        boolean wrapped =
                bytes.length > 1 && (bytes[0] & 0x0f) == 8 && ((bytes[0] & 0xff) << 8 | (bytes[1] & 0xff)) % 31 == 0;
        Inflater inflater = new Inflater(!wrapped);
        try {
            return read(new InflaterInputStream(new ByteArrayInputStream(bytes), inflater, 8192), limit);
        } finally {
            inflater.end();
        }
    }

    private static byte[] read(InputStream stream, int limit) throws IOException, UnreadableBody {
        try (stream) {
            byte[] inflated = stream.readNBytes(limit);
            if (stream.read() >= 0) {
                throw new UnreadableBody(
                        "the body is too large once inflated: over max_body, " + limit + " bytes", null);
            }
            return inflated;
        }
    }
}
