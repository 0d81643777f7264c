package io.sluice.verifiers.presets;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.verifiers.Encoding;
import io.sluice.verifiers.Handshake;
import io.sluice.verifiers.Response;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.WebhookRequest;
import java.util.Map;

/** Handshakes that are answered only once their signature has passed. */
final class SignedChallenges {
    /** An event has a name, and may have a field called challenge as well. */
    static final Handshake BETTERMODE = SimpleHandshake.whenSigned(
            request -> request.parsedBody().at("/data/challenge").isTextual()
                    && (text(request, "/type").equals("TEST")
                            || text(request, "/data/name").isEmpty()),
            (request, setup) ->
                    new Handshake.Reply(succeeded(request, Map.of("challenge", text(request, "/data/challenge")))));

    static final Handshake SLACK = SimpleHandshake.whenSigned(
            request -> text(request, "/type").equals("url_verification"),
            (request, setup) ->
                    new Handshake.Reply(Response.json(object().put("challenge", text(request, "/challenge")))));

    /** Known by its body, since the header that names the kind of message is not signed. */
    static final Handshake TWITCH = SimpleHandshake.whenSigned(
            request -> request.parsedBody().path("challenge").isTextual()
                    && !request.parsedBody().has("event"),
            (request, setup) -> new Handshake.Reply(Response.text(text(request, "/challenge"))));

    static final Handshake XERO = SimpleHandshake.whenSigned(
            request -> request.parsedBody().path("events").isArray()
                    && request.parsedBody().path("events").isEmpty(),
            (request, setup) -> new Handshake.Reply(Response.empty(200)));

    static final Handshake ZOOM = SimpleHandshake.whenSigned(
            request -> text(request, "/event").equals("endpoint.url_validation"), SignedChallenges::zoom);

    private SignedChallenges() {}

    /** Bettermode's form of reply, which repeats the request's type. */
    static Response succeeded(WebhookRequest request, Map<String, String> data) {
        ObjectNode reply = object().put(
                        "type", request.parsedBody().path("type").asText("TEST"))
                .put("status", "SUCCEEDED");
        ObjectNode fields = reply.putObject("data");
        data.forEach(fields::put);
        return Response.json(reply);
    }

    private static Handshake.Answer zoom(WebhookRequest request, Setup setup) {
        String token = text(request, "/payload/plainToken");
        if (token.isEmpty() || token.startsWith("v0:")) {
            return new Handshake.Refuse("plainToken is missing, or its answer could sign an event");
        }
        return SimpleHandshake.withDigest(
                token,
                setup,
                digest -> object().put("plainToken", token).put("encryptedToken", Encoding.HEX.encode(digest)));
    }

    private static String text(WebhookRequest request, String pointer) {
        return request.parsedBody().at(pointer).asText();
    }

    private static ObjectNode object() {
        return JsonNodeFactory.instance.objectNode();
    }
}
