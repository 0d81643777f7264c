package io.sluice.gateway.config;

import io.sluice.gateway.config.tree.ConfigProblem;
import io.sluice.gateway.config.tree.Ledger;
import io.sluice.gateway.config.tree.Section;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** The file's {@code smtp} and {@code alerts}. */
public record Alerting(@Nullable SmtpSettings smtp, List<AlertReading> inFile) {
    static Alerting read(Section root, Transformations transformations, Bridges bridges) {
        SmtpSettings smtp = root.optional("smtp", setting -> setting.section(SmtpSettings::read));
        Set<List<String>> names = new HashSet<>();
        return new Alerting(smtp, root.list("alerts", setting -> {
            Ledger ledger = new Ledger(null);
            Alert alert = setting.asBridge(ledger).section(section -> Alert.read(section, smtp, transformations));
            if (alert == null) {
                return null;
            }
            if (!names.add(List.of(alert.tenant(), alert.name()))) {
                setting.report("another alert is already named \"" + alert.name() + "\"");
            }
            ConfigProblem missing = alert.missingFrom(bridges);
            if (missing != null) {
                // A bridge may have been made by the API.
                setting.warn(missing.message() + " in this file");
            }
            return new AlertReading(alert, setting, ledger, List.of());
        }));
    }
}
