package io.sluice.verifiers.schemes;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.sluice.verifiers.ExactJson;
import io.sluice.verifiers.Scheme;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.Signer;
import io.sluice.verifiers.Tokens;
import io.sluice.verifiers.Verdict;
import io.sluice.verifiers.Verifier;
import java.util.Optional;

/** Microsoft Graph repeats the subscription's clientState in every notification of a request. */
public final class ClientStateScheme implements Scheme {
    private static final String FIELD = "clientState";

    @Override
    public Verifier verifier(Setup setup) {
        return Checks.noticingWhiteSpace(setup, given -> {
            Tokens tokens = Tokens.of(given.secrets());
            return (request, clock) -> verify(request.parsedBody().path("value"), tokens);
        });
    }

    @Override
    public Optional<Signer> signer() {
        return Optional.of((request, secret, now) -> {
            JsonNode body = ExactJson.parse(request.body());
            JsonNode items = body.path("value");
            if (!items.isArray() || items.isEmpty() || !items.valueStream().allMatch(JsonNode::isObject)) {
                throw new IllegalArgumentException("the body must be JSON with a list of notifications in \"value\"");
            }
            items.forEach(item -> ((ObjectNode) item).put(FIELD, secret));
            return Requests.withJson(request, body);
        });
    }

    private static Verdict verify(JsonNode items, Tokens tokens) {
        if (!items.isArray() || items.isEmpty()) {
            return Checks.refuse("missing notifications: the body has none in \"value\"");
        }
        for (JsonNode item : items) {
            if (!item.path(FIELD).isTextual()) {
                return Checks.refuse("missing clientState in a notification");
            }
            if (!tokens.accepts(item.path(FIELD).asText())) {
                return Checks.refuse("wrong clientState in a notification");
            }
        }
        return Verdict.passed();
    }
}
