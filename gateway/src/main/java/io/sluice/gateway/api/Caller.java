package io.sluice.gateway.api;

import io.sluice.gateway.event.Labelled;

/**
 * Who makes an API call.
 *
 * @param name for the audit log; never the key itself
 * @param tenant the one that the call acts on
 */
public record Caller(String name, String tenant, Role role) {
    public enum Role implements Labelled {
        VIEWER,
        ADMIN,
        /** Holds the gateway's own admin key, and may act on any tenant. */
        OPERATOR
    }

    public boolean isOperator() {
        return role == Role.OPERATOR;
    }

    public boolean may(Access access) {
        return switch (access) {
            case READ -> true;
            case CHANGE -> role != Role.VIEWER;
            case OPERATOR -> isOperator();
        };
    }
}
