package io.sluice.gateway.delivery;

import io.sluice.gateway.config.Destination;
import io.sluice.gateway.config.RateLimit;
import io.sluice.gateway.limits.Charge;
import io.sluice.gateway.limits.Limits;
import io.sluice.gateway.limits.Quota;
import io.vertx.core.Vertx;

/** Holds a lane to its destination's rate_limit, which all nodes share. For one verticle. */
final class Pacer {
    /** So that a reload which raises the limit is noticed. */
    private static final long LONGEST_WAIT_MILLIS = 1000;

    private final Vertx vertx;
    private final Limits limits;
    private final Runnable resume;
    private int permits;
    private boolean waiting;

    /** @param resume called when asking again may succeed */
    Pacer(Vertx vertx, Limits limits, Runnable resume) {
        this.vertx = vertx;
        this.limits = limits;
        this.resume = resume;
    }

    /** @param wanted how many the lane could send now */
    boolean tryPass(Destination destination, int wanted) {
        RateLimit limit = destination.rateLimit();
        if (limit == null) {
            return true;
        }
        if (permits == 0 && !waiting) {
            ask(Quota.forDestination(destination.key(), limit), wanted);
        }
        if (permits == 0) {
            return false;
        }
        permits--;
        return true;
    }

    private void ask(Quota quota, int wanted) {
        // Half a burst at a time, so that the bucket keeps filling while a timer is late.
        int count = Math.min(wanted, Math.max(1, quota.burst() / 2));
        waiting = true;
        limits.charge(new Charge(quota, count, false)).onSuccess(grant -> {
            if (grant.granted()) {
                permits = count;
                stopWaiting();
            } else {
                vertx.setTimer(Math.min(grant.waitMillis(), LONGEST_WAIT_MILLIS), id -> stopWaiting());
            }
        });
    }

    private void stopWaiting() {
        waiting = false;
        resume.run();
    }
}
