package io.sluice.gateway.support;

import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.ThreadFactory;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;

/** Threads that never keep a process from ending. */
public final class Daemons {
    private static final int IDLE_SECONDS = 30;

    private Daemons() {}

    public static ThreadFactory named(String name) {
        return task -> {
            Thread thread = new Thread(task, name);
            thread.setDaemon(true);
            return thread;
        };
    }

    /** For a plug-in's code, whose libraries look for their classes through the thread. */
    public static ThreadFactory named(String name, ClassLoader loader) {
        return task -> {
            Thread thread = named(name).newThread(task);
            thread.setContextClassLoader(loader);
            return thread;
        };
    }

    /** It refuses work when {@code mostWaiting} tasks wait, and holds no thread while it is idle. */
    public static ThreadPoolExecutor boundedPool(int threads, int mostWaiting, ThreadFactory factory) {
        ThreadPoolExecutor pool = new ThreadPoolExecutor(
                threads, threads, IDLE_SECONDS, TimeUnit.SECONDS, new ArrayBlockingQueue<>(mostWaiting), factory);
        pool.allowCoreThreadTimeOut(true);
        return pool;
    }
}
