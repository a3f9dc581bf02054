package dev.pith.agent.sensor;

import dev.pith.io.settings.Settings;
import dev.pith.testing.Needs;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** The sample settings that lie beside each input's code. */
public final class Samples {
    public static final Path FOLDER = Needs.root().resolve("device-agent/src/main/java/dev/pith/agent/sensor");

    private Samples() {}

    /** One input's table, with some of the sample's text replaced: old, new, old, new. */
    public static Settings table(String folder, String input, String... replacements) throws IOException {
        Path file = FOLDER.resolve(folder).resolve("sample.toml");
        String text = Files.readString(file);
        for (int i = 0; i < replacements.length; i += 2) {
            text = text.replace(replacements[i], replacements[i + 1]);
        }
        return Settings.parse(text, file).table("input").table(input);
    }

    public static Settings toml(String... lines) {
        return Settings.parse(String.join("\n", lines), Path.of("test.toml"));
    }
}
