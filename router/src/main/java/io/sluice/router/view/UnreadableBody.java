package io.sluice.router.view;

import org.jspecify.annotations.Nullable;

/** Why a body could not be parsed, in words for the operator. */
final class UnreadableBody extends Exception {
    private static final long serialVersionUID = 1;

    UnreadableBody(String reason, @Nullable Throwable cause) {
        super(reason, cause, false, false);
    }
}
