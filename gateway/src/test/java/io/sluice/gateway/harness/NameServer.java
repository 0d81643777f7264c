package io.sluice.gateway.harness;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.netty.util.NetUtil;
import io.vertx.core.Vertx;
import io.vertx.core.VertxOptions;
import io.vertx.core.buffer.Buffer;
import io.vertx.core.datagram.DatagramSocket;
import io.vertx.core.dns.AddressResolverOptions;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;

/** A DNS server on loopback, and a Vert.x that asks no other. */
public final class NameServer implements AutoCloseable {
    private static final int HEADER_BYTES = 12;
    private static final int TYPE_A = 1;

    private record Entry(int ttlSeconds, List<String> addresses) {}

    private final Map<String, Entry> entries = new ConcurrentHashMap<>();
    private final Map<String, Integer> lookups = new ConcurrentHashMap<>();
    private final Vertx server = Vertx.vertx(new VertxOptions().setEventLoopPoolSize(1));
    private final Vertx client;

    public NameServer() {
        DatagramSocket socket = server.createDatagramSocket();
        socket.handler(query -> socket.send(answer(query.data()), query.sender().port(), "127.0.0.1"))
                .listen(0, "127.0.0.1")
                .await();
        client = Vertx.vertx(new VertxOptions()
                .setPreferNativeTransport(true)
                .setEventLoopPoolSize(1)
                .setAddressResolverOptions(new AddressResolverOptions()
                        .addServer("127.0.0.1:" + socket.localAddress().port())
                        .setSearchDomains(List.of())));
    }

    public Vertx vertx() {
        return client;
    }

    public void set(String name, int ttlSeconds, String... ipv4Addresses) {
        entries.put(name, new Entry(ttlSeconds, List.of(ipv4Addresses)));
    }

    /** Of IPv4 addresses alone: a resolver does not wait for its AAAA query, which may come at any time after. */
    public int lookups(String name) {
        return lookups.getOrDefault(name, 0);
    }

    /** In the form of RFC 1035. */
    private Buffer answer(Buffer query) {
        List<String> labels = new ArrayList<>();
        int at = HEADER_BYTES;
        for (int length; (length = query.getByte(at)) != 0; at += length + 1) {
            labels.add(query.getBuffer(at + 1, at + 1 + length).toString(ISO_8859_1));
        }
        String name = String.join(".", labels);
        Entry entry = entries.get(name);
        Buffer reply = query.copy().setUnsignedShort(2, entry == null ? 0x8183 : 0x8180);
        if (entry != null && query.getShort(at + 1) == TYPE_A) {
            lookups.merge(name, 1, Integer::sum);
            reply.setUnsignedShort(6, entry.addresses().size());
            for (String address : entry.addresses()) {
                // A pointer to the question's name, the type, the class IN, the TTL and the four bytes.
                reply.appendUnsignedShort(0xc000 | HEADER_BYTES)
                        .appendUnsignedShort(TYPE_A)
                        .appendUnsignedShort(1)
                        .appendInt(entry.ttlSeconds())
                        .appendUnsignedShort(4)
                        .appendBytes(NetUtil.createByteArrayFromIpAddressString(address));
            }
        }
        return reply;
    }

    @Override
    public void close() {
        client.close().await();
        server.close().await();
    }
}
