package io.sluice.gateway.fair;

import io.sluice.gateway.event.Message;
import io.sluice.router.view.Body;
import java.time.Duration;
import java.util.function.Supplier;

/** The memory that large or compressed bodies take while they are inflated and parsed. Threads may share it. */
public final class ParseMemory {
    /** A list of empty objects comes near this; most JSON takes a third of it. */
    private static final int TREE_BYTES_FOR_EACH_BYTE = 20;

    /** The parser's limit on tokens keeps a tree's nodes within this. */
    private static final long LARGEST_TREE = 128L * 1024 * 1024;

    /** A compressed body is measured up to this size, and beyond it taken to be the largest allowed. */
    private static final int MEASURED_BYTES = 2 * 1024 * 1024;

    private static final Duration SLOW = Duration.ofSeconds(1);
    private static final Duration LONGEST_WAIT = Duration.ofSeconds(20);

    private final FairScheduler memory;

    public ParseMemory(long capacity) {
        memory = new FairScheduler(capacity, SLOW, 1, System::nanoTime);
    }

    /** About the most that a body of this size takes with its tree. */
    public static long treeBytes(long inflatedSize) {
        return Math.min(inflatedSize * TREE_BYTES_FOR_EACH_BYTE, LARGEST_TREE) + 2 * inflatedSize;
    }

    /**
     * Runs work that may parse the message, once there is room. It blocks, and the work must not call it again.
     *
     * @throws Overloaded when no room came in time
     */
    public <T> T whileParsing(Owner owner, Message message, int maxBody, Supplier<T> work) {
        if (!message.heavy()) {
            return work.get();
        }
        Share share = memory.await(owner, treeBytes(inflatedSize(message, maxBody)), LONGEST_WAIT);
        try {
            return work.get();
        } finally {
            share.release();
        }
    }

    private static long inflatedSize(Message message, int maxBody) {
        Body start = message.readableBody(Math.min(MEASURED_BYTES, maxBody));
        int size = start.inflated().length;
        return start.problem() == null ? size : maxBody;
    }
}
