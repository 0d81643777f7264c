import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.charset.StandardCharsets;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.HexFormat;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;

/** A stand-in for your application, which checks GitHub's signature itself. Run it with: java examples/App.java [PORT] */
public final class App {
    private static final String SECRET = System.getenv().getOrDefault("GITHUB_WEBHOOK_SECRET", "try-sluice");

    private App() {}

    public static void main(String[] arguments) throws IOException {
        int port = arguments.length > 0 ? Integer.parseInt(arguments[0]) : 3000;
        HttpServer server = HttpServer.create(new InetSocketAddress("127.0.0.1", port), 0);
        server.createContext("/webhooks", App::verify);
        server.createContext("/", App::accept);
        server.start();
        System.out.println("Waiting for webhooks on http://127.0.0.1:" + port);
    }

    /** Other paths are for bridges whose sender is not GitHub. */
    private static void accept(HttpExchange exchange) throws IOException {
        String body = printable(exchange.getRequestBody().readAllBytes());
        System.out.println("Received at " + exchange.getRequestURI().getRawPath() + ", unchecked: " + body);
        exchange.sendResponseHeaders(204, -1);
        exchange.close();
    }

    private static void verify(HttpExchange exchange) throws IOException {
        byte[] body = exchange.getRequestBody().readAllBytes();
        String signature = String.valueOf(exchange.getRequestHeaders().getFirst("X-Hub-Signature-256"));
        boolean genuine = MessageDigest.isEqual(bytes(sign(body)), bytes(signature));
        System.out.println((genuine ? "Signature verified: " : "WRONG SIGNATURE: ") + printable(body));
        exchange.sendResponseHeaders(genuine ? 204 : 401, -1);
        exchange.close();
    }

    private static String printable(byte[] body) {
        return new String(body, StandardCharsets.UTF_8).replaceAll("\\p{Cc}", " ");
    }

    private static String sign(byte[] body) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(bytes(SECRET), "HmacSHA256"));
            return "sha256=" + HexFormat.of().formatHex(mac.doFinal(body));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }

    private static byte[] bytes(String text) {
        return text.getBytes(StandardCharsets.UTF_8);
    }
}
