package io.sluice.gateway.limits;

/** @param waitMillis if granted, until the events may be released; if not, until the charge would fit */
public record Grant(boolean granted, long waitMillis) {}
