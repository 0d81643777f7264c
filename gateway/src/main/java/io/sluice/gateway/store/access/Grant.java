package io.sluice.gateway.store.access;

/** Whose rights a key, a session or a sign-in code carries. */
public sealed interface Grant {
    record OfKey(ApiKey key) implements Grant {}

    /** @param proof of the admin key that was in force when it was made */
    record OfAdminKey(String proof) implements Grant {}
}
