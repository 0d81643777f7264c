package io.sluice.gateway.harness;

import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.function.Predicate;
import org.awaitility.Awaitility;
import org.awaitility.core.ConditionFactory;
import org.awaitility.core.ThrowingRunnable;

/** Waits for what will be so. The patience is long, since it is not speed that is being tested. */
public final class Eventually {
    private static final ConditionFactory PATIENT = Awaitility.await()
            .atMost(Duration.ofSeconds(45))
            .pollDelay(Duration.ZERO)
            .pollInterval(Duration.ofMillis(25))
            .dontCatchUncaughtExceptions();

    private Eventually() {}

    public static void check(ThrowingRunnable assertions) {
        PATIENT.untilAsserted(assertions);
    }

    public static <T> T get(Callable<T> value, Predicate<? super T> wanted) {
        return PATIENT.until(value, wanted);
    }
}
