package io.sluice.gateway.delivery;

import io.vertx.core.MultiMap;

/** @param target the path and query */
record OutgoingRequest(String method, String target, MultiMap headers, byte[] body) {}
