package io.sluice.gateway.destination.http;

import static java.util.Objects.requireNonNullElse;

import io.sluice.gateway.destination.CommonFields;
import io.sluice.gateway.destination.DeliveryFacts;
import io.sluice.gateway.destination.Format;
import io.sluice.gateway.destination.HeaderPatterns;
import io.sluice.gateway.destination.Outgoing;
import io.sluice.gateway.destination.Probe;
import io.sluice.gateway.destination.Publisher;
import io.sluice.gateway.destination.PublisherContext;
import io.sluice.gateway.destination.Target;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.model.TraceParent;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.gateway.platform.support.Url;
import io.sluice.verifiers.StandardWebhooksSigner;
import io.vertx.core.Future;
import io.vertx.core.MultiMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/**
 * Where a destination's requests go, and in what shape.
 *
 * @param headers values are ready for the wire, a character for each byte
 * @param successCodes beside 2xx
 * @param failCodes those that end a delivery at once, beside 410
 * @param dropHeaders of the sender's
 * @param batched whether it is sent arrays of events
 * @param secrets what to mask, should the destination repeat it in a reply
 * @param stored the stored secrets that it names, which are masked in its requests' bodies too
 * @param secretPath whether the path is a credential, as a chat webhook's is. It is then neither shown nor extended.
 */
public record HttpTarget(
        Url url,
        Map<String, String> headers,
        Format format,
        boolean forwardPath,
        @Nullable StandardWebhooksSigner signer,
        Set<Integer> successCodes,
        Set<Integer> failCodes,
        HeaderPatterns dropHeaders,
        boolean batched,
        List<String> secrets,
        boolean secretPath,
        HttpAccess access,
        List<String> stored)
        implements Target {

    @Override
    public List<Probe> probes() {
        return access.probes(url);
    }

    @Override
    public Future<Publisher> open(PublisherContext context) {
        return access.open(context).map(caller -> new HttpPublisher(this, caller));
    }

    @Override
    public boolean isCredential(String header) {
        return CommonFields.isCredential(header, headers);
    }

    @Override
    public Outgoing prepare(DeliveryFacts facts, Message message) {
        return batched ? HttpBatch.of(this, facts, message) : new OutgoingRequest(this, facts, message);
    }

    @Override
    public Target inBatchesOf(int mostEvents) {
        if (forwardPath) {
            throw new IllegalArgumentException(
                    "cannot be used with forward_path, since each event has a path of its own");
        }
        if (mostEvents > HttpBatch.MOST_IDS_IN_A_HEADER && format != Format.ENVELOPE) {
            throw new IllegalArgumentException("more than " + HttpBatch.MOST_IDS_IN_A_HEADER
                    + " events need format: envelope, since their ids would not fit in a header");
        }
        return new HttpTarget(
                url,
                headers,
                format,
                false,
                signer,
                successCodes,
                failCodes,
                dropHeaders,
                true,
                secrets,
                secretPath,
                access,
                stored);
    }

    @Override
    public boolean combines() {
        return batched;
    }

    @Override
    public Outgoing combine(List<Outgoing> prepared, Map<String, String> traceHeaders) {
        return HttpBatch.joined(this, prepared, traceHeaders);
    }

    @Override
    public boolean relaysReplies() {
        return true;
    }

    @Override
    public boolean readsBody() {
        return format != Format.RAW || signer != null || batched;
    }

    @Override
    public List<String> secretsInBodies() {
        return stored;
    }

    @Override
    public Map<String, String> comparableSettings() {
        Map<String, String> settings = CommonFields.comparable(headers);
        if (!secretPath) {
            settings.put("url", url.path() + "?" + Masking.query(requireNonNullElse(url.query(), "")));
        }
        return settings;
    }

    /** They replace the sender's, which name a span further back. */
    void addTraceHeaders(MultiMap request, Map<String, String> traceHeaders) {
        Map<String, String> sent = dropHeaders.ofTrace(traceHeaders);
        if (!sent.isEmpty()) {
            request.remove(TraceParent.STATE_HEADER);
            sent.forEach(request::set);
        }
    }

    /** @param mask hides more in the path and query than the destination's own secrets */
    String shownUrl(String uri, UnaryOperator<String> mask) {
        String[] parts = Masking.text(uri, secrets).split("\\?", 2);
        String path = secretPath
                ? "/" + Masking.MASK
                : mask.apply(parts[0] + (parts.length == 2 ? "?" + Masking.query(parts[1]) : ""));
        return Masking.text(url.toString(), stored) + path;
    }

    boolean isSuccess(int status) {
        return status / 100 == 2 || successCodes.contains(status);
    }

    @Override
    public Object place() {
        return url;
    }

    @Override
    public String toString() {
        return url.toString();
    }
}
