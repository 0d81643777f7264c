package io.sluice.gateway.interactions;

/** The mnemonics of one interaction. */
public record Terms(String resourceType, String action, String origin) {}
