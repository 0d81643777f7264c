package io.sluice.gateway.limits;

/** @param defer whether a charge that does not fit is granted with a wait, instead of refused */
public record Charge(Quota quota, int cost, boolean defer) {}
