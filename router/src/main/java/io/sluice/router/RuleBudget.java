package io.sluice.router;

import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * Bounds the time of rules whose cost depends on a sender's data: filters, patterns, schemas and paths. They report their
 * steps here as they go. Outside {@link #briefly} and {@link #withDeadline} nothing stops them.
 */
public final class RuleBudget {
    /** In the processor's time, so that a busy machine changes no verdict. */
    public static final Duration DEADLINE = Duration.ofSeconds(20);

    private static final long BRIEF_NANOS = TimeUnit.MILLISECONDS.toNanos(2);

    /** What each later rule gets once one has run out, so that a cheap one still gives its verdict. */
    private static final long GRACE_NANOS = TimeUnit.MILLISECONDS.toNanos(20);

    /** A step is some tens of nanoseconds. The clock starts at the first check, so most rules never read it. */
    private static final int STEPS_BETWEEN_CHECKS = 4096;

    private static final ThreadLocal<RuleBudget> CURRENT = ThreadLocal.withInitial(RuleBudget::new);

    /** Ends {@link #briefly}. It is an Error so that no rule takes it for its own failure. */
    public static final class TooSlow extends Error {
        private static final long serialVersionUID = 1;

        private TooSlow() {
            super(null, null, false, false);
        }
    }

    private enum Mode {
        UNBOUNDED,
        BRIEF,
        DEADLINE
    }

    private Mode mode = Mode.UNBOUNDED;
    private Duration allowed = Duration.ZERO;
    private long stepsToCheck;
    private boolean timing;
    private long endNanos;
    private boolean ranOut;

    private RuleBudget() {}

    /**
     * For an event loop. Within another budget it only runs the work.
     *
     * @throws TooSlow after about 2 ms. The work should then be done again, on a thread that can afford it.
     */
    public static <T> T briefly(Supplier<T> work) {
        return CURRENT.get().run(Mode.BRIEF, Duration.ZERO, work);
    }

    /** A rule that passes {@link #DEADLINE} throws a {@link RuleFailure}. Within another budget it only runs the work. */
    public static <T> T withDeadline(Supplier<T> work) {
        return withDeadline(DEADLINE, work);
    }

    public static <T> T withDeadline(Duration deadline, Supplier<T> work) {
        return CURRENT.get().run(Mode.DEADLINE, deadline, work);
    }

    /** For work that is known to be too long for an event loop: it ends {@link #briefly} at once. */
    public static void requireTime() {
        if (CURRENT.get().mode == Mode.BRIEF) {
            throw new TooSlow();
        }
    }

    /** Whether this thread is within {@link #withDeadline}, and so is not an event loop. */
    public static boolean hasDeadline() {
        return CURRENT.get().mode == Mode.DEADLINE;
    }

    /** Whether a rule has passed the deadline of this thread's work. */
    public static boolean ranOut() {
        return CURRENT.get().ranOut;
    }

    public static void spend(long steps) {
        CURRENT.get().count(steps);
    }

    /** Text whose every read costs so many steps, so that a search in it can be stopped. */
    public static CharSequence metered(String text, int stepsForEachCharacter) {
        RuleBudget budget = CURRENT.get();
        long most = (long) text.length() * stepsForEachCharacter;
        if (most < STEPS_BETWEEN_CHECKS || budget.mode == Mode.UNBOUNDED) {
            budget.count(most);
            return text;
        }
        return new CharSequence() {
            @Override
            public char charAt(int index) {
                budget.count(stepsForEachCharacter);
                return text.charAt(index);
            }

            @Override
            public int length() {
                return text.length();
            }

            @Override
            public CharSequence subSequence(int start, int end) {
                return text.substring(start, end);
            }

            @Override
            public String toString() {
                return text;
            }
        };
    }

    private <T> T run(Mode wanted, Duration time, Supplier<T> work) {
        if (mode != Mode.UNBOUNDED) {
            return work.get();
        }
        mode = wanted;
        allowed = time;
        stepsToCheck = STEPS_BETWEEN_CHECKS;
        try {
            return work.get();
        } finally {
            mode = Mode.UNBOUNDED;
            timing = false;
            ranOut = false;
        }
    }

    private void count(long steps) {
        stepsToCheck -= steps;
        if (stepsToCheck <= 0) {
            // Reading a thread's processor time is a system call, so that is done less often.
            stepsToCheck = mode == Mode.BRIEF ? STEPS_BETWEEN_CHECKS : 16L * STEPS_BETWEEN_CHECKS;
            check();
        }
    }

    private void check() {
        if (mode == Mode.UNBOUNDED) {
            return;
        }
        long now = mode == Mode.BRIEF
                ? System.nanoTime()
                : ManagementFactory.getThreadMXBean().getCurrentThreadCpuTime();
        if (!timing) {
            timing = true;
            endNanos = now + (mode == Mode.BRIEF ? BRIEF_NANOS : allowed.toNanos());
        } else if (now - endNanos > 0) {
            if (mode == Mode.BRIEF) {
                throw new TooSlow();
            }
            ranOut = true;
            endNanos = now + GRACE_NANOS;
            throw new RuleFailure("the rules did not finish within their time limit of " + allowed.toSeconds() + " s");
        }
    }
}
