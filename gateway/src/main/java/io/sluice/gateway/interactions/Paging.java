package io.sluice.gateway.interactions;

import java.util.List;

/** @param page from 1 */
public record Paging(int page, int limit) {
    /** A page, and how many there are on all pages. */
    public record Of<T>(Paging paging, List<T> items, long total) {}

    public long offset() {
        return (long) (page - 1) * limit;
    }

    public <T> Of<T> cut(List<T> all) {
        return new Of<>(this, all.stream().skip(offset()).limit(limit).toList(), all.size());
    }
}
