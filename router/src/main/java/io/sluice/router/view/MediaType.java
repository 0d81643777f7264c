package io.sluice.router.view;

import static java.util.Objects.requireNonNullElse;

import java.util.HashMap;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * A Content-Type, taken apart.
 *
 * @param essence type and subtype in lower case; empty when there was no header
 * @param parameters by name in lower case
 */
public record MediaType(String essence, Map<String, String> parameters) {
    private static final Pattern PARAMETER =
            Pattern.compile(";\\s*+([\\w*-]++)\\s*+=\\s*+(?:\"([^\"]*+)\"|([^;\\s]*+))");

    public static MediaType parse(@Nullable String header) {
        String text = requireNonNullElse(header, "");
        int end = text.indexOf(';');
        if (end < 0) {
            return new MediaType(text.trim().toLowerCase(Locale.ROOT), Map.of());
        }
        Map<String, String> parameters = new HashMap<>();
        Matcher parameter = PARAMETER.matcher(text);
        while (parameter.find()) {
            parameters.putIfAbsent(
                    parameter.group(1).toLowerCase(Locale.ROOT),
                    requireNonNullElse(parameter.group(2), parameter.group(3)));
        }
        return new MediaType(text.substring(0, end).trim().toLowerCase(Locale.ROOT), parameters);
    }

    public boolean isJson() {
        return essence.endsWith("/json") || essence.endsWith("+json");
    }

    public boolean isXml() {
        return essence.endsWith("/xml") || essence.endsWith("+xml");
    }

    public boolean isMultipartForm() {
        return essence.equals("multipart/form-data");
    }

    public boolean isForm() {
        return essence.equals("application/x-www-form-urlencoded");
    }
}
