package io.sluice.gateway.api;

/**
 * What one call holds of the API's memory. It holds it until its work is over, which may be long after its caller hung
 * up. For one verticle.
 */
final class CallMemory {
    /** What all calls share. */
    record Allowances(BodyAllowance bytes, BodyAllowance tokens, ReplyAllowance replies) {
        Allowances() {
            this(BodyAllowance.ofBytes(), BodyAllowance.ofTokens(), new ReplyAllowance());
        }
    }

    private final Allowances allowances;
    private final String tenant;
    private long bodyBytes;
    private long bodyTokens;
    private long replyBytes;

    /** @param tenant empty for a call with no key */
    CallMemory(Allowances allowances, String tenant) {
        this.allowances = allowances;
        this.tenant = tenant;
    }

    boolean tryAddBodyBytes(int bytes) {
        boolean taken = allowances.bytes().tryTake(tenant, bodyBytes, bytes);
        bodyBytes += taken ? bytes : 0;
        return taken;
    }

    /** A body is never counted as more than a tenant may hold, so a lone one always fits. */
    boolean tryAddBodyTokens(long count) {
        long tokens = Math.min(count, allowances.tokens().forATenant());
        boolean taken = allowances.tokens().tryTake(tenant, bodyTokens, tokens);
        bodyTokens += taken ? tokens : 0;
        return taken;
    }

    boolean hasRoomForReply(long bytes) {
        return allowances.replies().hasRoom(tenant, replyBytes, bytes);
    }

    /** @param bytes the size of the whole reply so far */
    void holdReply(long bytes) {
        allowances.replies().add(tenant, bytes - replyBytes);
        replyBytes = bytes;
    }

    void release() {
        allowances.bytes().release(tenant, bodyBytes);
        allowances.tokens().release(tenant, bodyTokens);
        bodyBytes = 0;
        bodyTokens = 0;
        holdReply(0);
    }
}
