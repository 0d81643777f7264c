package io.sluice.verifiers.presets;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.sluice.verifiers.Credentials;
import io.sluice.verifiers.Handshake;
import io.sluice.verifiers.HmacAlgorithm;
import io.sluice.verifiers.HmacKey;
import io.sluice.verifiers.Response;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.WebhookRequest;
import java.util.List;
import java.util.Optional;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;

/** A handshake made of a test that recognises it and a function that answers it. */
record SimpleHandshake(
        boolean signed,
        Credentials credentials,
        Predicate<WebhookRequest> recognises,
        BiFunction<WebhookRequest, Setup, Handshake.Answer> answers)
        implements Handshake {
    private static final int LARGEST_BODY = 16 * 1024;

    static SimpleHandshake whenSigned(
            Predicate<WebhookRequest> recognises, BiFunction<WebhookRequest, Setup, Answer> answers) {
        return new SimpleHandshake(true, Credentials.NONE, recognises, answers);
    }

    static SimpleHandshake unsigned(
            Predicate<WebhookRequest> recognises, BiFunction<WebhookRequest, Setup, Answer> answers) {
        return new SimpleHandshake(false, Credentials.NONE, recognises, answers);
    }

    SimpleHandshake hiding(Credentials secret) {
        return new SimpleHandshake(signed, secret, recognises, answers);
    }

    @Override
    public Optional<Answer> answer(WebhookRequest request, Setup setup) {
        return request.body().length <= LARGEST_BODY
                        && request.inflatedBody().length <= LARGEST_BODY
                        && recognises.test(request)
                ? Optional.of(answers.apply(request, setup))
                : Optional.empty();
    }

    /** Answers with an HMAC-SHA256 under the first secret. The caller sees to it that this signs no event. */
    static Answer withDigest(String challenge, Setup setup, Function<byte[], JsonNode> reply) {
        if (setup.secrets().isEmpty()) {
            return new Refuse("the challenge cannot be answered, since the source has no secret");
        }
        HmacKey key = new HmacKey(HmacAlgorithm.SHA256, setup.secrets().get(0).getBytes(UTF_8));
        return new Reply(Response.json(reply.apply(key.sign(List.of(challenge.getBytes(UTF_8))))));
    }
}
