package io.sluice.verifiers;

import static java.nio.charset.StandardCharsets.UTF_8;

/** Requests sent as HTML forms. */
public final class Forms {
    private static final String TYPE = "application/x-www-form-urlencoded";
    private static final String PAYLOAD = "payload";

    private Forms() {}

    public static boolean isForm(WebhookRequest request) {
        String type = request.header("Content-Type");
        return type != null && type.regionMatches(true, 0, TYPE, 0, TYPE.length());
    }

    /** The field "payload" of a GET or of a form, and otherwise the body. A form with more in it counts whole. */
    static byte[] payload(WebhookRequest request) {
        String payload = null;
        if (request.method().equals("GET") && request.body().length == 0) {
            payload = request.queryParameter(PAYLOAD);
        } else if (isForm(request)) {
            String form = new String(request.body(), UTF_8);
            payload = form.contains("&") ? null : UrlEncoding.first(form, PAYLOAD);
        }
        return payload == null ? request.body() : payload.getBytes(UTF_8);
    }
}
