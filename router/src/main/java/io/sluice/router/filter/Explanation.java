package io.sluice.router.filter;

import java.util.List;

/** A filter's verdict, with each of its conditions in the order of evaluation. */
public record Explanation(boolean match, List<Check> conditions) {}
