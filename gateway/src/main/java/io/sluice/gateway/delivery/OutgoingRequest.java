package io.sluice.gateway.delivery;

import io.vertx.core.MultiMap;

/**
 * @param target the path and query
 * @param verbatim whether it is the stored event, forwarded
 */
record OutgoingRequest(String method, String target, MultiMap headers, byte[] body, boolean verbatim) {}
