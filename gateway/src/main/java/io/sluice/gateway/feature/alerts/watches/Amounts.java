package io.sluice.gateway.feature.alerts.watches;

import io.sluice.gateway.feature.interactions.metrics.MetricUnit;
import java.math.BigDecimal;
import java.math.MathContext;
import java.math.RoundingMode;
import java.util.Currency;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Writes a metric's numbers with its unit and rounding, such as 52.50 EUR. */
public record Amounts(MetricUnit unit) {
    private static final Map<String, Integer> CURRENCY_DECIMALS = Currency.getAvailableCurrencies().stream()
            .filter(currency -> currency.getDefaultFractionDigits() >= 0)
            .collect(Collectors.toMap(
                    Currency::getCurrencyCode, Currency::getDefaultFractionDigits, (first, same) -> first));

    private static final int MOST_UNROUNDED_DECIMALS = 4;

    /** Rounded, unless that would change how it compares with the threshold. */
    public String rounded(BigDecimal value, BigDecimal threshold) {
        BigDecimal rounded = round(value);
        return exact(rounded.compareTo(threshold) == value.compareTo(threshold) ? rounded : value);
    }

    public String exact(BigDecimal value) {
        BigDecimal rounded = round(value);
        String number = (rounded.compareTo(value) == 0 ? rounded : value).toPlainString();
        String name = unit.name();
        return name == null ? number : number + (name.equals("%") ? "" : " ") + name;
    }

    private BigDecimal round(BigDecimal value) {
        Integer decimals = decimals();
        if (decimals != null) {
            return value.setScale(decimals, RoundingMode.HALF_UP);
        }
        if (value.scale() <= MOST_UNROUNDED_DECIMALS) {
            return value;
        }
        return value.abs().compareTo(BigDecimal.ONE) < 0
                ? value.round(new MathContext(3))
                : value.setScale(2, RoundingMode.HALF_UP);
    }

    private @Nullable Integer decimals() {
        return unit.decimals() != null || unit.name() == null ? unit.decimals() : CURRENCY_DECIMALS.get(unit.name());
    }
}
