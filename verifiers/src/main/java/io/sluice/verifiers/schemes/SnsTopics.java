package io.sluice.verifiers.schemes;

import com.fasterxml.jackson.databind.JsonNode;
import java.net.URI;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The topics that a source expects, and the servers that may be called for them.
 *
 * @param endpoint called in place of AWS; null for AWS itself
 */
record SnsTopics(List<String> arns, @Nullable String endpoint) {
    private static final Pattern ARN = Pattern.compile("arn:aws[a-z-]*:sns:[a-z0-9-]+:\\d+:[\\w.-]+");

    static SnsTopics of(JsonNode settings) {
        List<String> arns = Stream.of("topic", "topic_arn")
                .flatMap(name -> Checks.texts(settings.path(name)).stream())
                .toList();
        if (!arns.stream().allMatch(ARN.asMatchPredicate())) {
            throw new IllegalArgumentException(
                    "a topic must be an ARN, such as arn:aws:sns:eu-west-1:123456789012:orders");
        }
        return new SnsTopics(
                arns,
                settings.has("endpoint")
                        ? origin(Urls.setting(
                                "endpoint", settings.path("endpoint").asText()))
                        : null);
    }

    boolean expects(JsonNode message) {
        return arns.contains(message.path("TopicArn").asText());
    }

    /** What to fetch for a URL in a message. Empty unless the topic is expected, and the URL is of SNS in its region. */
    Optional<URI> resolve(JsonNode message, String field) {
        if (!expects(message)) {
            return Optional.empty();
        }
        String[] arn = message.path("TopicArn").asText().split(":", -1);
        String aws = "https://sns." + arn[3] + ".amazonaws.com" + (arn[1].equals("aws-cn") ? ".cn" : "");
        return Urls.parse(message.path(field).asText())
                .filter(url -> origin(url).equals(aws) || origin(url).equals(endpoint))
                .map(url -> URI.create(Objects.requireNonNullElse(endpoint, aws)
                        + url.getRawPath()
                        + (url.getRawQuery() == null ? "" : "?" + url.getRawQuery())));
    }

    private static String origin(URI url) {
        return url.getScheme() + "://" + url.getRawAuthority();
    }
}
