package io.sluice.gateway.harness;

import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Senders that post numbered events until closed, and note which were acknowledged. */
public final class Load implements AutoCloseable {
    private static final int MOST_EVENTS = 200_000;

    private final AtomicInteger next = new AtomicInteger();
    private final Set<String> acknowledged = ConcurrentHashMap.newKeySet();
    private final List<Thread> senders = new ArrayList<>();
    private volatile boolean stopped;

    public Load(Client gateway, String path, int senderCount) {
        for (int i = 0; i < senderCount; i++) {
            Thread sender = new Thread(() -> {
                while (!stopped && next.get() < MOST_EVENTS) {
                    send(gateway, path);
                }
            });
            sender.start();
            senders.add(sender);
        }
    }

    /** The bodies that got a 200. */
    public Set<String> acknowledged() {
        return Set.copyOf(acknowledged);
    }

    public void awaitMore(int count) {
        int wanted = acknowledged.size() + count;
        Eventually.get(acknowledged::size, size -> size >= wanted);
    }

    @Override
    public void close() throws InterruptedException {
        stopped = true;
        for (Thread sender : senders) {
            sender.join();
        }
    }

    private void send(Client gateway, String path) {
        String body = "{\"id\":" + next.incrementAndGet() + "}";
        try {
            if (gateway.post(path, body).status() == 200) {
                acknowledged.add(body);
            }
        } catch (UncheckedIOException down) {
            java.util.concurrent.locks.LockSupport.parkNanos(50_000_000);
        }
    }
}
