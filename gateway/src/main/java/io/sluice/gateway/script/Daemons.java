package io.sluice.gateway.script;

import java.util.concurrent.ThreadFactory;

/** Threads that never keep a process from ending. */
final class Daemons {
    private Daemons() {}

    static ThreadFactory named(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }
}
