package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** A template of the bytes that a sender signs, such as {@code {timestamp}.{body}}. */
public final class SignedString {
    public static final SignedString BODY = new SignedString("{body}", List.of((request, time) -> request.body()));

    /** The body, or what a form or a GET carries in its place, in the field "payload". */
    public static final SignedString PAYLOAD =
            new SignedString("{body}", List.of((request, time) -> Forms.payload(request)));

    private static final Pattern PLACEHOLDER = Pattern.compile("\\{([^{}]*)}");
    private static final String HEADER = "headers.";

    private interface Part {
        byte[] bytes(WebhookRequest request, String timestamp);
    }

    private final String template;
    private final List<Part> parts;

    private SignedString(String template, List<Part> parts) {
        this.template = template;
        this.parts = parts;
    }

    /** @throws IllegalArgumentException for an unknown placeholder */
    public static SignedString parse(String template) {
        return parse(template, url -> url);
    }

    /** @param signedUrl for a sender that changes the URL before it signs it */
    public static SignedString parse(String template, Function<String, String> signedUrl) {
        List<Part> parts = new ArrayList<>();
        Matcher placeholder = PLACEHOLDER.matcher(template);
        int end = 0;
        while (placeholder.find()) {
            parts.add(literal(template.substring(end, placeholder.start())));
            parts.add(placeholder(placeholder.group(1), signedUrl));
            end = placeholder.end();
        }
        parts.add(literal(template.substring(end)));
        return new SignedString(template, List.copyOf(parts));
    }

    public boolean coversBody() {
        return template.contains("{body}") || template.contains("{inflated_body}");
    }

    public boolean coversTimestamp() {
        return template.contains("{timestamp}");
    }

    boolean coversUrl() {
        return template.contains("{url}");
    }

    /** The names of the headers in it. */
    List<String> headers() {
        return PLACEHOLDER
                .matcher(template)
                .results()
                .map(found -> found.group(1))
                .filter(name -> name.startsWith(HEADER))
                .map(name -> name.substring(HEADER.length()))
                .toList();
    }

    /** The signed bytes in pieces, so that a large body is not copied. */
    List<byte[]> render(WebhookRequest request, String timestamp) {
        List<byte[]> pieces = new ArrayList<>(parts.size());
        for (Part part : parts) {
            pieces.add(part.bytes(request, timestamp));
        }
        return pieces;
    }

    private static Part literal(String text) {
        byte[] bytes = text.getBytes(UTF_8);
        return (request, timestamp) -> bytes;
    }

    private static Part placeholder(String name, Function<String, String> signedUrl) {
        if (name.startsWith(HEADER)) {
            String header = name.substring(HEADER.length());
            return (request, timestamp) ->
                    requireNonNullElse(request.header(header), "").getBytes(ISO_8859_1);
        }
        return switch (name) {
            case "body" -> (request, timestamp) -> request.body();
            case "inflated_body" -> (request, timestamp) -> request.inflatedBody();
            case "timestamp" -> (request, timestamp) -> timestamp.getBytes(UTF_8);
            case "method" -> (request, timestamp) -> request.method().getBytes(UTF_8);
            case "url" -> (request, timestamp) -> signedUrl.apply(request.url()).getBytes(UTF_8);
            default ->
                throw new IllegalArgumentException("unknown placeholder {" + name
                        + "}; use {body}, {inflated_body}, {timestamp}, {method}, {url} or {headers.NAME}");
        };
    }
}
