package io.sluice.gateway.destination.message;

import io.sluice.gateway.destination.CommonFields;
import io.sluice.gateway.destination.DeliveryFacts;
import io.sluice.gateway.destination.Format;
import io.sluice.gateway.destination.HeadRecorder;
import io.sluice.gateway.destination.KeySelector;
import io.sluice.gateway.destination.Outgoing;
import io.sluice.gateway.destination.RecordedHeads;
import io.sluice.gateway.destination.Target;
import io.sluice.gateway.model.Message;
import io.sluice.gateway.platform.support.Masking;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A target that is sent {@link OutgoingMessage}s. */
public interface MessageTarget extends Target {
    MessageSettings message();

    /** Its topic, subject or the like; null if it has none. */
    default @Nullable NameTemplate name() {
        return null;
    }

    /** What keeps a key's messages together at the broker; null for nothing. */
    default @Nullable KeySelector key() {
        return null;
    }

    /** What its protocol calls the sending of a message, as a dry run shows it. */
    default String verb() {
        return "PUBLISH";
    }

    /** Where a message goes, as a trace shows it. */
    default String addressOf(OutgoingMessage outgoing) {
        return label() + (outgoing.name().isEmpty() ? "" : "/" + outgoing.name());
    }

    @Override
    default Outgoing prepare(DeliveryFacts facts, Message shaped) {
        return new OutgoingMessage(this, facts, shaped);
    }

    @Override
    default List<String> secrets() {
        return message().secrets();
    }

    @Override
    default List<String> secretsInBodies() {
        return message().stored();
    }

    @Override
    default boolean isCredential(String header) {
        return CommonFields.isCredential(header, message().headers());
    }

    @Override
    default HeadRecorder newRecorder() {
        // A topic may well be named like a header's value, which the other secrets would mask.
        return new HeadRecorder(
                RecordedHeads.MESSAGE, this, (address, mask) -> Masking.text(address, secretsInBodies()));
    }

    @Override
    default boolean readsBody() {
        NameTemplate name = name();
        return message().format() != Format.RAW || key() != null || (name != null && !name.isConstant());
    }

    @Override
    default boolean mayBeSlow() {
        KeySelector key = key();
        return key != null && key.selector().mayBeSlow();
    }

    @Override
    default Object place() {
        return label();
    }

    @Override
    default Map<String, String> comparableSettings() {
        return CommonFields.comparable(message().headers());
    }
}
