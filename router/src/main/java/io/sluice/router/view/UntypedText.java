package io.sluice.router.view;

import com.fasterxml.jackson.databind.node.TextNode;

/** A value from a format that has no types: a header, a query, a form or XML. It may stand for a number or a boolean. */
public final class UntypedText extends TextNode {
    private static final long serialVersionUID = 1;

    public UntypedText(String text) {
        super(text);
    }
}
