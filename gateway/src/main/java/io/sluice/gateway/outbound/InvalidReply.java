package io.sluice.gateway.outbound;

import io.netty.handler.codec.DecoderException;

/** What a server sent cannot be read as a reply. */
final class InvalidReply extends DecoderException {
    private static final long serialVersionUID = 1;

    InvalidReply(String message) {
        super(message);
    }
}
