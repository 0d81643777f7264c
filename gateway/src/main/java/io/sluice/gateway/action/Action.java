package io.sluice.gateway.action;

import com.fasterxml.jackson.databind.JsonNode;
import org.jspecify.annotations.Nullable;

/**
 * A destination written in Java. List it in a jar's {@code META-INF/services/io.sluice.gateway.action.Action}. One
 * instance is called from many threads.
 */
public interface Action extends ActionSpec {
    /**
     * May block, and is interrupted at the destination's timeout. It can be called again for a delivery that it has
     * done, with the same {@link ActionCall#deliveryId}. An exception counts as {@link ActionFailure#unavailable}.
     *
     * @return what history shows as the reply; null for nothing
     */
    @Nullable
    JsonNode run(ActionCall call) throws Exception;
}
