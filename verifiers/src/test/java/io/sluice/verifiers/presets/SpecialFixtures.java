package io.sluice.verifiers.presets;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.verifiers.ExactJson;
import io.sluice.verifiers.Setup;
import io.sluice.verifiers.WebhookRequest;
import java.net.URI;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.Signature;
import java.security.interfaces.RSAPublicKey;
import java.util.Base64;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** Requests of the senders with a scheme of their own, signed with the JDK alone. */
final class SpecialFixtures {
    static final String URL = "https://hooks.example.com/in/shop";
    static final String SECRET = "a-shared-secret";
    static final String NOW = Long.toString(Fixture.NOW.getEpochSecond());

    private static final String TOPIC = "arn:aws:sns:eu-west-1:123456789012:orders";
    private static final String EMAIL = "push@shop.iam.gserviceaccount.com";

    private SpecialFixtures() {}

    static List<Fixture> all() {
        try {
            KeyPair rsa = keys("RSA");
            return List.of(
                    standard("standard_webhooks", "webhook-"),
                    standard("openai", "webhook-"),
                    standard("gitlab", "webhook-"),
                    standard("svix", "svix-"),
                    standard("clerk", "svix-"),
                    standard("resend", "svix-"),
                    token("gitlab", "X-Gitlab-Token", SECRET, "{\"object_kind\":\"push\"}", "push", null),
                    token("cloudevents", "Authorization", "Bearer " + SECRET, "{}", null, null),
                    token(
                            "telegram",
                            "X-Telegram-Bot-Api-Secret-Token",
                            SECRET,
                            "{\"update_id\":7,\"message\":{}}",
                            "message",
                            "7"),
                    token(
                            "okta",
                            "Authorization",
                            SECRET,
                            "{\"eventId\":\"e\",\"data\":{\"events\":[{\"uuid\":\"u1\",\"eventType\":\"user.session.start\"}]}}",
                            "user.session.start",
                            "u1"),
                    adyen(),
                    mailgun(),
                    graph(),
                    monday(),
                    twilio(),
                    keap(),
                    discord(),
                    sendgrid(),
                    sns(rsa),
                    pubSub(rsa));
        } catch (GeneralSecurityException e) {
            throw new AssertionError(e);
        }
    }

    private static Fixture standard(String name, String prefix) throws GeneralSecurityException {
        String body = "{\"type\":\"user.created\",\"object_kind\":\"user.created\"}";
        String signature = base64(hmac("HmacSHA256", bytes(SECRET), "msg_1." + NOW + "." + body));
        return new Fixture(
                name,
                setup(name, "whsec_" + base64(bytes(SECRET))),
                setup(name, "whsec_" + base64(bytes("another"))),
                request(
                        body,
                        prefix + "id",
                        "msg_1",
                        prefix + "timestamp",
                        NOW,
                        prefix + "signature",
                        "v1," + signature),
                Map.of(),
                List.of(prefix + "id", prefix + "timestamp", prefix + "signature"),
                body + " ",
                true,
                "user.created",
                "msg_1");
    }

    private static Fixture token(String name, String header, String value, String body, String type, String key) {
        return shared(name, request(body, header, value), List.of(header), null, false, type, key);
    }

    private static Fixture adyen() throws GeneralSecurityException {
        String body =
                """
                {"notificationItems":[{"NotificationRequestItem":{"additionalData":{"hmacSignature":"%s"},
                "pspReference":"79","merchantAccountCode":"Shop","merchantReference":"order:1",
                "amount":{"value":1130,"currency":"EUR"},"eventCode":"CAPTURE","success":"true"}}]}
                """.formatted(base64(hmac("HmacSHA256", bytes(SECRET), "79::Shop:order:1:1130:EUR:CAPTURE:true")));
        return new Fixture(
                "adyen",
                setup("adyen", hex(bytes(SECRET))),
                setup("adyen", "00ff"),
                request(body),
                Map.of(),
                List.of(),
                body.replace("1130", "1131"),
                false,
                "CAPTURE",
                "CAPTURE:79:true");
    }

    private static Fixture mailgun() throws GeneralSecurityException {
        String body = """
                {"signature":{"timestamp":"%s","token":"123abc","signature":"%s"},"event-data":{"id":"e1","event":"opened"}}
                """.formatted(NOW, hex(hmac("HmacSHA256", bytes(SECRET), NOW + "123abc")));
        return shared("mailgun", request(body), List.of(), null, true, "opened", "123abc");
    }

    private static Fixture graph() {
        String body = "{\"value\":[{\"id\":\"n1\",\"changeType\":\"created\",\"clientState\":\"" + SECRET + "\"}]}";
        return shared("microsoft_graph", request(body), List.of(), null, false, "created", "n1");
    }

    private static Fixture monday() throws GeneralSecurityException {
        String signed = jwtParts("{\"alg\":\"HS256\"}", "\"aud\":\"" + URL + "\"");
        String jwt = signed + "." + base64Url(hmac("HmacSHA256", bytes(SECRET), signed));
        return shared(
                "monday",
                request("{\"event\":{\"type\":\"create_pulse\",\"triggerUuid\":\"t1\"}}", "Authorization", jwt),
                List.of("Authorization"),
                null,
                true,
                "create_pulse",
                "t1");
    }

    private static Fixture twilio() throws GeneralSecurityException {
        WebhookRequest request = request(
                "To=%2B1555&Body=Hi+there&Empty=",
                "Content-Type",
                "application/x-www-form-urlencoded",
                "I-Twilio-Idempotency-Token",
                "i1",
                "X-Twilio-Signature",
                base64(hmac("HmacSHA1", bytes(SECRET), URL + "BodyHi thereEmptyTo+1555")));
        return shared("twilio", request, List.of("X-Twilio-Signature"), "To=%2B1555&Body=Hi+there", false, null, "i1");
    }

    private static Fixture keap() {
        return new Fixture(
                "keap",
                setup("keap"),
                setup("keap"),
                request("{\"event_key\":\"contact.add\",\"object_keys\":[]}"),
                Map.of(),
                List.of(),
                null,
                false,
                "contact.add",
                null);
    }

    private static Fixture discord() throws GeneralSecurityException {
        KeyPair keys = keys("Ed25519");
        String body = "{\"type\":2,\"id\":\"81\"}";
        return new Fixture(
                "discord",
                setup("discord", rawKeyInHex(keys)),
                setup("discord", rawKeyInHex(keys("Ed25519"))),
                request(
                        body,
                        "X-Signature-Timestamp",
                        NOW,
                        "X-Signature-Ed25519",
                        hex(sign("Ed25519", keys, NOW + body))),
                Map.of(),
                List.of("X-Signature-Timestamp", "X-Signature-Ed25519"),
                body + " ",
                false,
                "2",
                "81");
    }

    private static Fixture sendgrid() throws GeneralSecurityException {
        KeyPair keys = keys("EC");
        String body = "[{\"event\":\"open\",\"sg_event_id\":\"s1\"}]\r\n";
        String prefix = "X-Twilio-Email-Event-Webhook-";
        return new Fixture(
                "sendgrid",
                setup("sendgrid", base64(keys.getPublic().getEncoded())),
                setup("sendgrid", base64(keys("EC").getPublic().getEncoded())),
                request(
                        body,
                        prefix + "Timestamp",
                        NOW,
                        prefix + "Signature",
                        base64(sign("SHA256withECDSA", keys, NOW + body))),
                Map.of(),
                List.of(prefix + "Timestamp", prefix + "Signature"),
                body.strip(),
                false,
                "open",
                "s1");
    }

    private static Fixture sns(KeyPair keys) throws GeneralSecurityException {
        String certificate = "https://sns.eu-west-1.amazonaws.com/SimpleNotificationService-1.pem";
        String signed = "Message\nHello\nMessageId\nm1\nTimestamp\n" + Fixture.NOW + "\nTopicArn\n" + TOPIC
                + "\nType\nNotification\n";
        String body = """
                {"Type":"Notification","MessageId":"m1","TopicArn":"%s","Subject":null,"Message":"Hello","Timestamp":"%s",
                "SignatureVersion":"2","Signature":"%s","SigningCertURL":"%s"}
                """.formatted(TOPIC, Fixture.NOW, base64(sign("SHA256withRSA", keys, signed)), certificate);
        return new Fixture(
                "aws_sns",
                settings("{\"topic\":\"" + TOPIC + "\"}"),
                settings("{\"topic\":\"" + TOPIC + "2\"}"),
                request(body, "x-amz-sns-message-type", "Notification"),
                Map.of(URI.create(certificate), base64(keys.getPublic().getEncoded())),
                List.of(),
                body.replace("Hello", "Hullo"),
                false,
                "Notification",
                "m1");
    }

    private static Fixture pubSub(KeyPair keys) throws GeneralSecurityException {
        String signed = jwtParts(
                "{\"alg\":\"RS256\",\"kid\":\"k1\"}",
                "\"iss\":\"accounts.google.com\",\"aud\":\"%s\",\"email\":\"%s\",\"email_verified\":true"
                        .formatted(URL, EMAIL));
        String jwks = "{\"keys\":[{\"kty\":\"RSA\",\"kid\":\"k1\",\"e\":\"AQAB\",\"n\":\"%s\"}]}"
                .formatted(
                        base64Url(((RSAPublicKey) keys.getPublic()).getModulus().toByteArray()));
        return new Fixture(
                "google_pubsub",
                settings("{\"email\":\"" + EMAIL + "\"}"),
                settings("{\"email\":\"other" + EMAIL + "\"}"),
                request(
                        "{\"message\":{\"messageId\":\"9\"},\"subscription\":\"s\"}",
                        "Authorization",
                        "Bearer " + signed + "." + base64Url(sign("SHA256withRSA", keys, signed))),
                Map.of(URI.create("https://www.googleapis.com/oauth2/v1/certs"), jwks),
                List.of("Authorization"),
                null,
                true,
                null,
                "s:9");
    }

    private static Fixture shared(
            String name,
            WebhookRequest request,
            List<String> proof,
            String tampered,
            boolean ages,
            String type,
            String key) {
        return new Fixture(
                name, setup(name, SECRET), setup(name, "another"), request, Map.of(), proof, tampered, ages, type, key);
    }

    static WebhookRequest request(String body, String... headers) {
        WebhookRequest.Builder request = WebhookRequest.builder().url(URL).body(bytes(body));
        for (int i = 0; i < headers.length; i += 2) {
            request.header(headers[i], headers[i + 1]);
        }
        return request.build();
    }

    static Setup settings(String json) {
        return new Setup(List.of(), null, ExactJson.parse(bytes(json)), List.of());
    }

    private static Setup setup(String name, String... secrets) {
        return Presets.named(name).orElseThrow().setup(secrets);
    }

    private static String jwtParts(String header, String claims) {
        return base64Url(bytes(header)) + "."
                + base64Url(bytes("{" + claims + ",\"exp\":" + (Fixture.NOW.getEpochSecond() + 300) + "}"));
    }

    private static KeyPair keys(String algorithm) throws GeneralSecurityException {
        KeyPairGenerator generator = KeyPairGenerator.getInstance(algorithm);
        generator.initialize(Map.of("RSA", 2048, "EC", 256, "Ed25519", 255).get(algorithm));
        return generator.generateKeyPair();
    }

    private static String rawKeyInHex(KeyPair keys) {
        String encoded = hex(keys.getPublic().getEncoded());
        return encoded.substring(encoded.length() - 64);
    }

    private static byte[] sign(String algorithm, KeyPair keys, String text) throws GeneralSecurityException {
        Signature signature = Signature.getInstance(algorithm);
        signature.initSign(keys.getPrivate());
        signature.update(bytes(text));
        return signature.sign();
    }

    private static byte[] hmac(String algorithm, byte[] key, String text) throws GeneralSecurityException {
        Mac mac = Mac.getInstance(algorithm);
        mac.init(new SecretKeySpec(key, algorithm));
        return mac.doFinal(bytes(text));
    }

    private static byte[] bytes(String text) {
        return text.getBytes(UTF_8);
    }

    private static String hex(byte[] bytes) {
        return HexFormat.of().formatHex(bytes);
    }

    private static String base64(byte[] bytes) {
        return Base64.getEncoder().encodeToString(bytes);
    }

    private static String base64Url(byte[] bytes) {
        return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
    }
}
