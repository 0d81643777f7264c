package io.sluice.gateway.script;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A bounded queue in which owners take turns, and none may occupy every worker. Not thread-safe. */
final class Turns<T> {
    record Turn<T>(String owner, T work) {}

    private final int mostWaiting;
    private final int mostWaitingEach;
    private final int workers;
    /** In the order in which they will be served. */
    private final Map<String, Deque<T>> waiting = new LinkedHashMap<>();

    private final Map<String, Integer> running = new HashMap<>();
    private int allWaiting;
    private int allRunning;

    Turns(int workers, int mostWaiting, int mostWaitingEach) {
        this.workers = workers;
        this.mostWaiting = mostWaiting;
        this.mostWaitingEach = mostWaitingEach;
    }

    /** An owner with nothing waiting always gets a place, so that others cannot shut it out. */
    boolean offer(String owner, T work) {
        Deque<T> own = waiting.computeIfAbsent(owner, key -> new ArrayDeque<>());
        if (!own.isEmpty() && (own.size() >= mostWaitingEach || allWaiting >= mostWaiting)) {
            return false;
        }
        own.add(work);
        allWaiting++;
        return true;
    }

    /** Null when nothing may start now. */
    @Nullable
    Turn<T> next() {
        if (allRunning == workers) {
            return null;
        }
        for (Map.Entry<String, Deque<T>> entry : waiting.entrySet()) {
            if (running.getOrDefault(entry.getKey(), 0) < workers - 1) {
                return take(entry.getKey(), entry.getValue());
            }
        }
        return null;
    }

    void finished(String owner) {
        allRunning--;
        running.computeIfPresent(owner, (key, count) -> count == 1 ? null : count - 1);
        sendToBack(owner);
    }

    private Turn<T> take(String owner, Deque<T> own) {
        T work = own.remove();
        allWaiting--;
        allRunning++;
        running.merge(owner, 1, Integer::sum);
        sendToBack(owner);
        return new Turn<>(owner, work);
    }

    private void sendToBack(String owner) {
        Deque<T> own = waiting.remove(owner);
        if (own != null && !own.isEmpty()) {
            waiting.put(owner, own);
        }
    }
}
