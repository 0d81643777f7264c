package io.sluice.gateway.harness;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.sluice.gateway.action.Action;
import io.sluice.verifiers.connector.Connector;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import javax.tools.ToolProvider;

/** Builds connectors as their authors do. */
public final class PluginJar {
    private PluginJar() {}

    /** @param sources each a public class in the package "example", all of which the jar lists as connectors */
    public static void write(Path jar, String... sources) throws IOException {
        Path work = Scratch.directory();
        Path classes = Files.createDirectory(work.resolve("classes"));
        List<String> arguments = new ArrayList<>(
                List.of("-proc:none", "-cp", System.getProperty("java.class.path"), "-d", classes.toString()));
        StringBuilder listed = new StringBuilder();
        for (String source : sources) {
            String name = Pattern.compile("class (\\w+)")
                    .matcher(source)
                    .results()
                    .findFirst()
                    .orElseThrow()
                    .group(1);
            arguments.add(
                    Files.writeString(work.resolve(name + ".java"), source).toString());
            listed.append("example.").append(name).append('\n');
        }
        ByteArrayOutputStream errors = new ByteArrayOutputStream();
        int status = ToolProvider.getSystemJavaCompiler().run(null, errors, errors, arguments.toArray(String[]::new));
        assertThat(status).as(errors.toString(UTF_8)).isZero();
        try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar));
                Stream<Path> files = Files.list(classes.resolve("example"))) {
            Class<?> service = sources[0].contains("implements Action") ? Action.class : Connector.class;
            out.putNextEntry(new JarEntry("META-INF/services/" + service.getName()));
            out.write(listed.toString().getBytes(UTF_8));
            for (Path file : files.toList()) {
                out.putNextEntry(new JarEntry("example/" + file.getFileName()));
                Files.copy(file, out);
            }
        }
        Scratch.delete(work);
    }

    /** The example in the manual. */
    public static String example() throws IOException {
        return example("plugins.md");
    }

    public static String example(String page) throws IOException {
        return Pattern.compile("(?s)```java\\n(.*?)```")
                .matcher(Files.readString(Path.of("..", "docs", page)))
                .results()
                .findFirst()
                .orElseThrow()
                .group(1);
    }

    /** A connector that accepts everything, once these statements have run. */
    public static String source(String name, String inConstructor, String inCanHandle) {
        return """
                package example;
                import io.sluice.verifiers.*;
                import io.sluice.verifiers.connector.*;
                public class Custom implements Connector {
                    public Custom() throws Exception { %s }
                    public String name() { return "%s"; }
                    public boolean canHandle(WebhookRequest request, ConnectorConfig config) { %s return true; }
                    public void validateSchema(WebhookRequest request, ConnectorConfig config) {}
                    public void validateSignature(WebhookRequest request, ConnectorConfig config) {}
                    public java.util.List<String> transactionIds(WebhookRequest request, ConnectorConfig config) {
                        return java.util.List.of();
                    }
                    public String status(WebhookRequest request, ConnectorConfig config) { return null; }
                }
                """.formatted(inConstructor, name, inCanHandle);
    }
}
