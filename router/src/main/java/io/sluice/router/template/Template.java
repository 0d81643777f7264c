package io.sluice.router.template;

import io.sluice.router.RuleFailure;
import io.sluice.router.view.EventView;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Text with {{paths}} in it. Immutable, so threads may share it. */
public final class Template {
    public static final int MAX_LENGTH = 8_000_000;

    /** @param inserted whether the text came from the event, and so is still to be escaped */
    public record Piece(String text, boolean inserted) {}

    /** One more than the placeholders, which stand between them. */
    private final List<String> literals;

    private final List<Placeholder> placeholders;

    private Template(List<String> literals, List<Placeholder> placeholders) {
        this.literals = List.copyOf(literals);
        this.placeholders = List.copyOf(placeholders);
    }

    /** @throws IllegalArgumentException saying what is wrong, and where */
    public static Template parse(String text) {
        return parse(text, placeholder -> null);
    }

    /** @param constants gives the text that a placeholder always stands for, which is not read again; null for a path */
    public static Template parse(String text, Function<String, @Nullable String> constants) {
        StringBuilder literal = new StringBuilder();
        List<String> literals = new ArrayList<>();
        List<Placeholder> placeholders = new ArrayList<>();
        int position = 0;
        for (int open = text.indexOf("{{"); open >= 0; open = text.indexOf("{{", position)) {
            while (text.startsWith("{{{", open)) {
                open++;
            }
            int close = text.indexOf("}}", open);
            if (close < 0) {
                throw new IllegalArgumentException("the {{ at character " + (open + 1) + " is never closed with }}");
            }
            literal.append(text, position, open);
            String inside = text.substring(open + 2, close).strip();
            String constant = constants.apply(inside);
            if (constant != null) {
                literal.append(constant);
            } else {
                literals.add(literal.toString());
                literal.setLength(0);
                placeholders.add(Placeholder.parse(inside));
            }
            position = close + 2;
        }
        literals.add(literal + text.substring(position));
        return new Template(literals, placeholders);
    }

    /**
     * @param escapeValue applied to each inserted value, and not to the template's own text
     * @throws RuleFailure when the text would be longer than {@link #MAX_LENGTH}
     */
    public String render(EventView event, UnaryOperator<String> escapeValue) {
        StringBuilder text = new StringBuilder();
        for (Piece piece : pieces(event)) {
            String escaped = piece.inserted() ? escapeValue.apply(piece.text()) : piece.text();
            checkLength((long) text.length() + escaped.length());
            text.append(escaped);
        }
        return text.toString();
    }

    /**
     * The text in order and unescaped, for one who must shorten it before escaping. No piece is empty.
     *
     * @throws RuleFailure when the text would be longer than {@link #MAX_LENGTH}
     */
    public List<Piece> pieces(EventView event) {
        List<Piece> pieces = new ArrayList<>();
        long length = 0;
        for (int i = 0; i < literals.size(); i++) {
            String value = i < placeholders.size() ? placeholders.get(i).text(event) : "";
            length += (long) literals.get(i).length() + value.length();
            checkLength(length);
            pieces.add(new Piece(literals.get(i), false));
            pieces.add(new Piece(value, true));
        }
        pieces.removeIf(piece -> piece.text().isEmpty());
        return pieces;
    }

    static void checkLength(long length) {
        if (length > MAX_LENGTH) {
            throw new RuleFailure("the template's text is longer than " + MAX_LENGTH + " characters");
        }
    }
}
