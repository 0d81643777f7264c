package io.sluice.router.view;

import java.util.Arrays;
import java.util.Locale;
import java.util.Optional;

/** Where a path into an event may begin. */
public enum Root {
    BODY,
    HEADERS,
    QUERY,
    PATH,
    METHOD,
    META;

    public static Optional<Root> named(String name) {
        return Arrays.stream(values()).filter(root -> root.label().equals(name)).findFirst();
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }
}
