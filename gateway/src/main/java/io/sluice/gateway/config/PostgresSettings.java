package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.Readers;
import io.sluice.gateway.config.tree.Section;
import org.jspecify.annotations.Nullable;

/**
 * @param address null for the embedded database
 * @param maxBatch the most requests in one commit
 */
public record PostgresSettings(@Nullable PostgresAddress address, int maxBatch) {
    static PostgresSettings read(Section postgres) {
        return new PostgresSettings(
                postgres.optional("url", PostgresAddress::read),
                postgres.get("max_batch", Readers.integer(1, 10_000), 500));
    }
}
