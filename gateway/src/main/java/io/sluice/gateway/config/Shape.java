package io.sluice.gateway.config;

import io.sluice.router.template.Template;
import org.jspecify.annotations.Nullable;

/** How an event is changed for one destination: first by the transform, then by the template. */
public record Shape(@Nullable Transform transform, @Nullable Template template) {
    public boolean changesNothing() {
        return transform == null && template == null;
    }
}
