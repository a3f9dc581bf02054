package dev.pith.bench.run;

import java.io.IOException;
import java.io.InputStream;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;

/** The JVM options that the agent ships with. The build copies its file into this module's jar. */
final class AgentJvm {
    private AgentJvm() {}

    static List<String> options() throws IOException {
        try (InputStream in = Objects.requireNonNull(AgentJvm.class.getResourceAsStream("jvm.options"))) {
            return new String(in.readAllBytes(), StandardCharsets.UTF_8)
                    .lines()
                    .flatMap(line -> Arrays.stream(line.replaceFirst("#.*", "").split("\\s+")))
                    .filter(option -> !option.isEmpty())
                    .toList();
        }
    }
}
