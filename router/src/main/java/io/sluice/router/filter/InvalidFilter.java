package io.sluice.router.filter;

import com.fasterxml.jackson.core.JsonPointer;

/** A filter that cannot be compiled. */
public final class InvalidFilter extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final JsonPointer place;

    InvalidFilter(JsonPointer place, String message) {
        super(message);
        this.place = place;
    }

    /** The part of the filter's source that is at fault. */
    public JsonPointer place() {
        return place;
    }
}
