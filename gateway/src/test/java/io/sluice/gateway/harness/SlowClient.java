package io.sluice.gateway.harness;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** A client that writes what it is told to, and reads no more of the reply than it is asked for. */
public final class SlowClient implements AutoCloseable {
    private final Socket socket = new Socket();

    /** Sends the head of a request. The headers are whole lines. */
    public SlowClient(int port, String methodAndTarget, String... headers) {
        try {
            // Or the kernel would take a large reply on its behalf.
            socket.setReceiveBufferSize(16 * 1024);
            socket.setSoTimeout(45_000);
            socket.connect(new InetSocketAddress(InetAddress.getLoopbackAddress(), port));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        String lines = Stream.of(headers).map(line -> line + "\r\n").collect(Collectors.joining());
        write(methodAndTarget + " HTTP/1.1\r\nHost: localhost\r\n" + lines + "\r\n");
    }

    /** @param path under /api/v1 */
    public static SlowClient api(Client gateway, String method, String path, String body) {
        return new SlowClient(
                        gateway.adminPort(),
                        method + " /api/v1" + path,
                        "Authorization: Bearer " + gateway.key(),
                        "Content-Length: " + body.getBytes(UTF_8).length)
                .write(body);
    }

    public SlowClient write(String text) {
        try {
            socket.getOutputStream().write(text.getBytes(UTF_8));
            return this;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    public boolean isAnswered() {
        try {
            return socket.getInputStream().available() > 0;
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** Waits for the reply to begin. */
    public int status() {
        try {
            return Integer.parseInt(new String(socket.getInputStream().readNBytes(12), UTF_8).substring(9));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** The reply's status, after which it hangs up. */
    public int statusOnly() {
        try (SlowClient self = this) {
            return self.status();
        }
    }

    @Override
    public void close() {
        try {
            socket.close();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
