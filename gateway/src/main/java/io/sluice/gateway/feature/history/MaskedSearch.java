package io.sluice.gateway.feature.history;

import io.sluice.gateway.api.Masks;
import io.sluice.gateway.feature.history.text.SoughtText;
import io.sluice.gateway.model.Event;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.model.Transactions;
import org.jspecify.annotations.Nullable;

/**
 * A search that reaches a masked bridge. The indexes and the scan for a text know the hidden values, and even where one
 * of their steps ended would confirm a guess. So the walk leaves those terms out, and they are tried on the viewer's copy.
 */
record MaskedSearch(EventQuery query, Masks masks) {
    static boolean isNeeded(EventQuery query, Masks masks) {
        return masks.concern(query.bridge()) && query.concernsContent();
    }

    /** A key has few events, and nothing but its index could find them. */
    boolean followsAKey() {
        return query.idempotencyKey() != null || query.transactionId() != null;
    }

    EventQuery walk() {
        return query.withOnlyItsKeys();
    }

    /** It blocks. */
    boolean matches(EventHistory.Whole copy) {
        Event event = copy.entry().event();
        Transactions transactions = copy.entry().transactions();
        return fits(query.eventType(), event.type())
                && fits(query.idempotencyKey(), event.idempotencyKey())
                && fits(query.providerStatus(), transactions.status())
                && (query.transactionId() == null || transactions.ids().contains(query.transactionId()))
                && hasText(event, copy);
    }

    private boolean hasText(Event event, EventHistory.Whole copy) {
        SoughtText text = query.text();
        if (text == null) {
            return true;
        }
        Message message = event.message().withBody(copy.body().original());
        int maxBody = masks.config().server().maxBody();
        return masks.workers()
                .applyRules(
                        masks.owner(),
                        message,
                        maxBody,
                        () -> text.isInEvent(event, message, copy.entry().clientAddress(), maxBody));
    }

    private static boolean fits(@Nullable String wanted, @Nullable String value) {
        return wanted == null || wanted.equals(value);
    }
}
