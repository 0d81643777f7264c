package io.sluice.verifiers.connector;

import io.sluice.verifiers.Credentials;
import io.sluice.verifiers.WebhookRequest;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Teaches Sluice a sender that it has no preset for. A jar in the plug-ins directory that lists its class in
 * META-INF/services/io.sluice.verifiers.connector.Connector becomes a provider.
 *
 * <p>The class needs a public constructor without arguments. One instance serves many threads, none of them an event
 * loop. The methods are called in the order below, and have two seconds in all.
 */
public interface Connector {
    /** What a source writes as its provider: a-z, 0-9, - and _. */
    String name();

    /** A JSON Schema that a source's settings must fit. */
    default String settingsSchema() {
        return "{\"type\": \"object\"}";
    }

    /** Whether this is a kind of request that the connector knows. If not, the sender gets 400. */
    boolean canHandle(WebhookRequest request, ConnectorConfig config);

    /** @throws InvalidSchemaException when the request has the wrong shape; the sender gets 422 */
    void validateSchema(WebhookRequest request, ConnectorConfig config) throws InvalidSchemaException;

    /** @throws InvalidSignatureException when the request is not from the sender, who gets 401 */
    void validateSignature(WebhookRequest request, ConnectorConfig config) throws InvalidSignatureException;

    /** The sender's ids for what the request is about. Events can be searched by each. */
    List<String> transactionIds(WebhookRequest request, ConnectorConfig config);

    /** The state that the sender reports, in its own words. Events can be searched by it. */
    @Nullable
    String status(WebhookRequest request, ConnectorConfig config);

    /** Where a request carries a shared credential, which is then neither stored nor forwarded. */
    default Credentials credentials() {
        return Credentials.NONE;
    }
}
