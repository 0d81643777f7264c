package io.sluice.gateway.config;

import java.util.List;

/** What a destination's deliveries are handed to. */
public sealed interface Target permits HttpTarget, ActionTarget {
    /** What to mask, should the destination repeat it. */
    List<String> secrets();

    /** Differs when the destination has been pointed elsewhere, so that the old one's failures no longer count. */
    Object place();
}
