package io.sluice.gateway.api;

/** Who may use a route. */
public enum Access {
    /** Any key of the tenant, a viewer's too: the route changes nothing. */
    READ,
    /** A key with the role of admin. Success is written to the audit log. */
    CHANGE,
    /** The gateway's own admin key alone, since the route reaches beyond one tenant. */
    OPERATOR
}
