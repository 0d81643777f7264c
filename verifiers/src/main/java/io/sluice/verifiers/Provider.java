package io.sluice.verifiers;

/**
 * What is known of one sender.
 *
 * @param eventType a selector
 * @param idempotencyKey a selector
 */
public record Provider(String name, HmacScheme scheme, String eventType, String idempotencyKey) {}
