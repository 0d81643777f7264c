package io.sluice.gateway.config.tree;

import io.sluice.gateway.event.Labelled;

/** Something of its tenant's that a bridge names. */
public record Reference(Kind kind, String name) {
    public enum Kind implements Labelled {
        SECRET,
        GLOBAL,
        TRANSFORMATION
    }

    @Override
    public String toString() {
        return "{{" + kind.label() + "." + name + "}}";
    }
}
