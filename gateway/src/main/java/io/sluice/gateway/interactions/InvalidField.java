package io.sluice.gateway.interactions;

/** A value that cannot be taken. Its message begins with the field's path. */
public final class InvalidField extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    public InvalidField(String path, String problem) {
        super(path + ": " + problem);
    }
}
