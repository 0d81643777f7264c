package io.sluice.loadtest.rig;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import redis.embedded.RedisServer;

/** A real Redis, which can be stopped and started on the same port. */
public final class RedisProcess implements AutoCloseable {
    private final int port = Loopback.freePort();
    private @Nullable RedisServer server;

    public RedisProcess() throws IOException {
        start();
    }

    public String url() {
        return "redis://127.0.0.1:" + port;
    }

    public void start() throws IOException {
        server = RedisServer.newRedisServer()
                .port(port)
                .bind("127.0.0.1")
                .setting("save \"\"")
                .build();
        server.start();
    }

    public String command(String inline) throws IOException {
        try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), port)) {
            socket.setSoTimeout(30_000);
            socket.getOutputStream().write((inline + "\r\nQUIT\r\n").getBytes(UTF_8));
            return new String(socket.getInputStream().readAllBytes(), UTF_8);
        }
    }

    public ProcessHandle process() throws IOException {
        String id = Pattern.compile("process_id:(\\d+)")
                .matcher(command("INFO server"))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
        return ProcessHandle.of(Long.parseLong(id)).orElseThrow();
    }

    @Override
    public void close() throws IOException {
        if (server != null) {
            server.stop();
        }
    }
}
