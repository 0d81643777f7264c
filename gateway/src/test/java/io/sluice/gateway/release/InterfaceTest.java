package io.sluice.gateway.release;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class InterfaceTest {
    @ParameterizedTest
    @MethodSource("io.sluice.gateway.release.Releases#all")
    void noRouteFieldKeyFlagOrPlugInMethodOfAReleaseHasGone(Path release) throws IOException {
        Map<String, Set<String>> present = InterfaceNames.ofThisBuild();
        List<String> lines = Files.readAllLines(release.resolve(Releases.INTERFACE));

        assertThat(lines).hasSizeGreaterThan(100);
        assertThat(lines.stream()
                        .map(line -> line.split("\t"))
                        .flatMap(group -> Stream.of(group[1].split(" "))
                                .filter(name -> !present.getOrDefault(group[0], Set.of())
                                        .contains(name))
                                .map(name -> group[0] + ": " + name)))
                .as("names that have gone")
                .isEmpty();
    }
}
