package io.sluice.verifiers.presets;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.verifiers.Preset;
import io.sluice.verifiers.WebhookRequest;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Requests of the senders that put an HMAC in a header, signed with the JDK alone. */
final class HmacFixtures {
    /** It looks encoded, and every one of these senders uses it as text. */
    static final String SECRET = "whsec_c2VjcmV0IGtleQ==";

    static final String URL = "https://hooks.example.com/in/shop?team=7";
    static final long SECONDS = Fixture.NOW.getEpochSecond();
    private static final long MILLIS = Fixture.NOW.toEpochMilli();

    private HmacFixtures() {}

    static List<Fixture> all() {
        return List.of(
                from("asana", "{'events':[{'action':'changed'},{'action':'changed'}]}")
                        .proof("X-Hook-Signature", body -> hex("SHA256", body))
                        .is("changed", null),
                bettermode("bettermode", "X-Bettermode"),
                bettermode("tribe", "X-Tribe"),
                from("bitbucket", "{'push':{}}")
                        .proof("X-Hub-Signature", body -> "sha256=" + hex("SHA256", body))
                        .with("X-Event-Key", "repo:push")
                        .with("X-Hook-UUID", "hook")
                        .with("X-Request-UUID", "r1")
                        .is("repo:push", "r1"),
                from("calendly", "{'event':'invitee.created'}")
                        .ages()
                        .proof(
                                "Calendly-Webhook-Signature",
                                body -> "t=" + SECONDS + ",v1=" + hex("SHA256", SECONDS + "." + body))
                        .is("invitee.created", null),
                from("docusign", "{'event':'envelope-sent'}")
                        .with("X-DocuSign-Signature-1", base64("SHA256", "under another key"))
                        .proof("X-DocuSign-Signature-2", body -> base64("SHA256", body))
                        .is("envelope-sent", null),
                from("dropbox", "{'list_folder':{'accounts':['a']}}")
                        .proof("X-Dropbox-Signature", body -> hex("SHA256", body))
                        .is(null, null),
                from("gitea", "{'ref':'main'}")
                        .proof("X-Gitea-Signature", body -> hex("SHA256", body))
                        .with("X-Gitea-Event", "push")
                        .with("X-Gitea-Delivery", "d1")
                        .is("push", "d1"),
                from("github", "{'action':'opened'}")
                        .proof("X-Hub-Signature-256", body -> "sha256=" + hex("SHA256", body))
                        .with("X-GitHub-Event", "issues")
                        .with("X-GitHub-Delivery", "d1")
                        .is("issues", "d1"),
                from("hubspot", "[{'eventId':1,'subscriptionType':'contact.creation'}]")
                        .ages()
                        .proof("X-HubSpot-Request-Timestamp", body -> "" + MILLIS)
                        .proof("X-HubSpot-Signature-v3", body -> base64("SHA256", "POST" + URL + body + MILLIS))
                        .is("contact.creation", null),
                from("inbound", "{'event_id':'e1','type':'refund.requested'}")
                        .ages()
                        .with("X-Inbound-Timestamp", "" + SECONDS)
                        .proof("X-Inbound-Signature", body -> hex("SHA256", body))
                        .is("refund.requested", "e1"),
                from("inbound", "{'event_id':'e1','type':'refund.requested'}")
                        .ages()
                        .proof(
                                "X-Inbound-Signature",
                                body -> "t=" + SECONDS + ",v1=" + hex("SHA256", SECONDS + "." + body))
                        .is("refund.requested", "e1"),
                from("intercom", "{'type':'notification_event','id':'n1','topic':'user.created'}")
                        .proof("X-Hub-Signature", body -> "sha1=" + hex("SHA1", body))
                        .is("user.created", "n1"),
                from("linear", "{'type':'Issue','action':'create','webhookTimestamp':" + MILLIS + "}")
                        .ages()
                        .proof("Linear-Signature", body -> hex("SHA256", body))
                        .with("Linear-Delivery", "d1")
                        .is("Issue.create", "d1"),
                from("meta", "{'object':'page','entry':[{'id':'1'}]}")
                        .proof("X-Hub-Signature-256", body -> "sha256=" + hex("SHA256", body))
                        .is("page", null),
                from("notion", "{'id':'n1','type':'page.created'}")
                        .proof("X-Notion-Signature", body -> "sha256=" + hex("SHA256", body))
                        .is("page.created", "n1"),
                from("paddle", "{'event_id':'e1','notification_id':'n1','event_type':'price.created'}")
                        .ages()
                        .proof(
                                "Paddle-Signature",
                                body -> "ts=" + SECONDS + ";h1=00;h1=" + hex("SHA256", SECONDS + ":" + body))
                        .is("price.created", "e1"),
                from("pagerduty", "{'event':{'id':'e1','event_type':'incident.triggered'}}")
                        .proof("X-PagerDuty-Signature", body -> "v1=00,v1=" + hex("SHA256", body))
                        .is("incident.triggered", "e1"),
                from("paystack", "{'event':'charge.success','data':{'id':1}}")
                        .proof("x-paystack-signature", body -> hex("SHA512", body))
                        .is("charge.success", null),
                from("razorpay", "{'event':'order.paid'}")
                        .proof("X-Razorpay-Signature", body -> hex("SHA256", body))
                        .with("x-razorpay-event-id", "e1")
                        .is("order.paid", "e1"),
                from("segment", "{'type':'track','messageId':'m1'}")
                        .proof("X-Signature", body -> hex("SHA1", body))
                        .is("track", "m1"),
                from("sentry", "{'action':'created'}")
                        .proof("Sentry-Hook-Signature", body -> hex("SHA256", body))
                        .with("Sentry-Hook-Resource", "issue")
                        .with("Request-ID", "r1")
                        .is("issue.created", "r1"),
                from("shopify", "{'id':1}")
                        .proof("X-Shopify-Hmac-Sha256", body -> base64("SHA256", body))
                        .with("X-Shopify-Topic", "orders/create")
                        .with("X-Shopify-Webhook-Id", "w1")
                        .is("orders/create", "w1"),
                from("slack", "{'type':'event_callback','event_id':'Ev1','event':{'type':'message'}}")
                        .ages()
                        .proof("X-Slack-Request-Timestamp", body -> "" + SECONDS)
                        .proof("X-Slack-Signature", body -> "v0=" + hex("SHA256", "v0:" + SECONDS + ":" + body))
                        .is("message", "Ev1"),
                from("square", "{'type':'payment.created','event_id':'e1'}")
                        .proof("x-square-hmacsha256-signature", body -> base64("SHA256", URL + body))
                        .is("payment.created", "e1"),
                from("stripe", "{'id':'evt_1','type':'invoice.paid'}")
                        .ages()
                        .proof(
                                "Stripe-Signature",
                                body -> "t=" + SECONDS + ",v1=" + hex("SHA256", SECONDS + "." + body) + ",v0=00")
                        .is("invoice.paid", "evt_1"),
                from("trello", "{'action':{'id':'a1','type':'createCard'}}")
                        .proof("X-Trello-Webhook", body -> base64("SHA1", body + URL))
                        .is("createCard", "a1"),
                from("twitch", "{'subscription':{'type':'channel.follow'},'event':{}}")
                        .ages()
                        .proof("Twitch-Eventsub-Message-Id", body -> "m1")
                        .proof("Twitch-Eventsub-Message-Timestamp", body -> "2026-01-15T10:00:00.123456789Z")
                        .proof(
                                "Twitch-Eventsub-Message-Signature",
                                body -> "sha256=" + hex("SHA256", "m12026-01-15T10:00:00.123456789Z" + body))
                        .is("channel.follow", "m1"),
                from("typeform", "{'event_id':'e1','event_type':'form_response'}\n")
                        .proof("Typeform-Signature", body -> "sha256=" + base64("SHA256", body))
                        .is("form_response", "e1"),
                from("vercel", "{'id':'e1','type':'deployment.created'}")
                        .proof("x-vercel-signature", body -> hex("SHA1", body))
                        .is("deployment.created", "e1"),
                from("woocommerce", "{'id':1}")
                        .proof("X-WC-Webhook-Signature", body -> base64("SHA256", body))
                        .with("X-WC-Webhook-Topic", "order.created")
                        .with("X-WC-Webhook-ID", "1")
                        .with("X-WC-Webhook-Delivery-ID", "2")
                        .is("order.created", null),
                from("x", "{'for_user_id':'1','tweet_create_events':[]}")
                        .proof("x-twitter-webhooks-signature", body -> "sha256=" + base64("SHA256", body))
                        .is("tweet_create_events", null),
                from("xero", "{'events':[{'eventCategory':'INVOICE','eventType':'UPDATE'}]}")
                        .proof("x-xero-signature", body -> base64("SHA256", body))
                        .is("INVOICE.UPDATE", null),
                from("zendesk", "{'type':'zen:event-type:user.created'}")
                        .ages()
                        .proof("X-Zendesk-Webhook-Signature-Timestamp", body -> "2026-01-15T10:00:00Z")
                        .proof("X-Zendesk-Webhook-Signature", body -> base64("SHA256", "2026-01-15T10:00:00Z" + body))
                        .with("x-zendesk-webhook-id", "hook")
                        .with("x-zendesk-webhook-invocation-id", "i1")
                        .is("zen:event-type:user.created", "i1"),
                from("zoom", "{'event':'meeting.started'}")
                        .ages()
                        .proof("x-zm-request-timestamp", body -> "" + SECONDS)
                        .proof("x-zm-signature", body -> "v0=" + hex("SHA256", "v0:" + SECONDS + ":" + body))
                        .is("meeting.started", null));
    }

    static String hex(String hash, String text) {
        return HexFormat.of().formatHex(digest(hash, text));
    }

    static String base64(String hash, String text) {
        return Base64.getEncoder().encodeToString(digest(hash, text));
    }

    private static byte[] digest(String hash, String text) {
        try {
            Mac mac = Mac.getInstance("Hmac" + hash);
            mac.init(new SecretKeySpec(SECRET.getBytes(UTF_8), "Hmac" + hash));
            return mac.doFinal(text.getBytes(UTF_8));
        } catch (java.security.GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static Fixture bettermode(String preset, String stem) {
        return from(preset, "{'type':'SUBSCRIPTION','data':{'id':'e1','name':'post.published'}}")
                .ages()
                .proof(stem + "-Request-Timestamp", body -> "" + MILLIS)
                .proof(stem + "-Signature", body -> hex("SHA256", MILLIS + ":" + body))
                .is("post.published", "e1");
    }

    private static Draft from(String preset, String body) {
        return new Draft(preset, body.replace('\'', '"'));
    }

    private static final class Draft {
        private final String preset;
        private final String body;
        private final WebhookRequest.Builder request =
                WebhookRequest.builder().url(URL).query("team=7");
        private final List<String> proofHeaders = new ArrayList<>();
        private boolean ages;

        Draft(String preset, String body) {
            this.preset = preset;
            this.body = body;
        }

        Draft with(String header, String value) {
            request.header(header, value);
            return this;
        }

        Draft proof(String header, Function<String, String> fromBody) {
            proofHeaders.add(header);
            return with(header, fromBody.apply(body));
        }

        Draft ages() {
            ages = true;
            return this;
        }

        Fixture is(String type, String key) {
            Preset known = Presets.named(preset).orElseThrow();
            return new Fixture(
                    preset,
                    known.setup(SECRET),
                    known.setup("another secret"),
                    request.body(body.getBytes(UTF_8)).build(),
                    Map.of(),
                    proofHeaders,
                    body + " ",
                    ages,
                    type,
                    key);
        }
    }
}
