package io.sluice.gateway.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.sluice.gateway.Gateway;
import io.sluice.gateway.config.Config;
import io.sluice.gateway.config.LiveConfig;
import io.sluice.gateway.config.LogSettings;
import io.sluice.gateway.config.tree.InvalidConfig;
import io.sluice.gateway.logging.Logging;
import io.sluice.gateway.support.CollectorWatch;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.Callable;
import java.util.concurrent.CountDownLatch;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import picocli.CommandLine.Command;
import picocli.CommandLine.ExitCode;
import picocli.CommandLine.Option;

@Command(
        name = "serve",
        description = "Runs the gateway. SIGTERM drains and exits; SIGHUP reloads the file.",
        footerHeading = "%nExamples:%n",
        footer = {"  sluice serve", "  sluice serve --config /etc/sluice/sluice.yaml --log-format json"})
final class ServeCommand implements Callable<Integer> {
    private static final Duration COLLECTING_TOO_LONG = Duration.ofSeconds(20);

    /** As the JVM's own, after an OutOfMemoryError. */
    private static final int EXIT_OUT_OF_MEMORY = 3;

    /** Made beforehand, since there is no memory to spare by then. */
    private static final byte[] OUT_OF_MEMORY =
            "sluice: out of memory: 20 s went to collecting garbage. Give it more with -Xmx in JAVA_OPTS.\n"
                    .getBytes(UTF_8);

    @Option(
            names = {"-c", "--config"},
            paramLabel = "FILE",
            description = "The default is conf/sluice.yaml.")
    private @Nullable Path path;

    @Option(
            names = "--log-format",
            paramLabel = "text|json",
            defaultValue = "${env:SLUICE_LOG_FORMAT}",
            description = "Outranks the file's log.format.")
    private LogSettings.@Nullable Format logFormat;

    @Override
    public Integer call() throws InvalidConfig, InterruptedException {
        Logging logging = new Logging();
        try {
            LiveConfig config = new LiveConfig(Main.configFile(path));
            logging.apply(logSettings(config.get()));
            config.onChange(changed -> logging.apply(logSettings(changed)));
            serve(config);
            return ExitCode.OK;
        } finally {
            logging.close();
        }
    }

    private void serve(LiveConfig config) throws InterruptedException {
        Logger log = LoggerFactory.getLogger(ServeCommand.class);
        CountDownLatch stop = new CountDownLatch(1);
        Signals.on("TERM", stop::countDown);
        Signals.on("INT", () -> {
            // A second Ctrl-C does not wait for the drain. Nothing is lost: it is a crash like any other.
            if (stop.getCount() == 0) {
                Runtime.getRuntime().halt(ExitCode.SOFTWARE);
            }
            stop.countDown();
        });
        Signals.on("HUP", config::reload);
        CollectorWatch.start(COLLECTING_TOO_LONG, () -> {
            System.err.write(OUT_OF_MEMORY, 0, OUT_OF_MEMORY.length);
            Runtime.getRuntime().halt(EXIT_OUT_OF_MEMORY);
        });
        Path dataDir = config.get().dataDir();
        try (Gateway gateway = Gateway.start(config)) {
            ServingNote.leave(
                    dataDir, Banner.adminUrl(config.get().admin().host(), gateway.adminPort()), config.path());
            Banner banner = new Banner(config, gateway.publicPort(), gateway.adminPort());
            if (logSettings(config.get()).format() == LogSettings.Format.JSON) {
                log.atInfo()
                        .addKeyValue("public_url", banner.publicUrl())
                        .addKeyValue("api_url", banner.apiUrl())
                        .log("Sluice is ready");
            } else {
                System.out.println(banner.text(Screen.isTerminal(Screen.STANDARD_OUTPUT) ? gateway.signInPath() : ""));
            }
            stop.await();
            log.info("Draining");
        } finally {
            ServingNote.remove(dataDir);
        }
        log.info("Stopped");
    }

    private LogSettings logSettings(Config config) {
        return logFormat == null
                ? config.log()
                : new LogSettings(logFormat, config.log().level());
    }
}
