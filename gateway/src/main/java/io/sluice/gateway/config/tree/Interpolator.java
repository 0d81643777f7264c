package io.sluice.gateway.config.tree;

import io.sluice.gateway.config.syntax.Value;
import io.sluice.gateway.platform.support.Masking;
import io.sluice.verifiers.Tokens;
import java.util.function.Consumer;

/** Expands ${...} and {{...}} in one value. Which references are allowed depends on whether it is a credential. */
record Interpolator(ReadContext context, Value value, String literal, Secrecy secrecy) {
    /** Stands before the digest that is kept in a token's place. The API takes no text with NUL. */
    static final String DIGEST = "\0sha256:";

    /** Begins what the dashboard's editor shows in place of a secret that has been typed but not saved. */
    private static final String UNSAVED = "•••new-";

    String text() {
        note(false);
        return fill(false);
    }

    String credential() {
        if (context.forSenders()) {
            return text();
        }
        note(true);
        if (literal.contains(Masking.MASK) || literal.startsWith(DIGEST)) {
            throw new IllegalArgumentException(
                    "holds " + Masking.MASK
                            + ", but there is no stored value to keep here, so enter it again; a credential is not kept when its destination moves to another host");
        }
        if (literal.contains(UNSAVED)) {
            throw new IllegalArgumentException(
                    "holds the mark that the editor shows in place of a secret; enter the secret itself");
        }
        return fill(true);
    }

    /** Leaves each {{...}} for a template to read. */
    String environment() {
        note(false);
        return context.expand(literal);
    }

    /** The SHA-256 of a token, in hex, which is all that need be kept of it. */
    String digest(Consumer<String> check) {
        String digest;
        if (literal.startsWith(DIGEST)) {
            digest = literal.substring(DIGEST.length());
        } else {
            String token = credential();
            check.accept(token);
            digest = Tokens.digest(token);
        }
        ReferenceLog references = context.references();
        if (references != null && References.in(literal, true).isEmpty()) {
            references.note(value, new ReferenceLog.Note(Secrecy.HIDDEN, DIGEST + digest));
        }
        return digest;
    }

    private String fill(boolean credential) {
        ReferenceLog references = context.references();
        if (references != null) {
            // All of them first, since filling stops at one that is missing.
            References.in(literal, credential).forEach(references::use);
        }
        return References.rewrite(
                literal, credential, context::expand, reference -> context.resolve(reference, credential));
    }

    private void note(boolean credential) {
        ReferenceLog references = context.references();
        if (references == null) {
            return;
        }
        if (context.trusted() && literal.contains("${")) {
            references.note(
                    value,
                    new ReferenceLog.Note(
                            credential ? secrecy : Secrecy.PLAIN,
                            References.rewrite(
                                    literal,
                                    credential,
                                    text -> context.expand(text).replace("${", "$${"),
                                    Reference::toString)));
        } else if (credential) {
            references.note(value, new ReferenceLog.Note(secrecy, literal));
        }
    }
}
