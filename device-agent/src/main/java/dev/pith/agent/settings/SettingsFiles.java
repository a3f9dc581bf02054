package dev.pith.agent.settings;

import dev.pith.agent.sensor.board.KernelFile;
import dev.pith.io.settings.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.UnaryOperator;

/**
 * The agent's settings, spread over any number of files so that a roll-out can own one and the user another. Each
 * top-level key or table stands in one file only: no file silently overrides another.
 */
public final class SettingsFiles {
    private static final String INPUT = "input";

    private final Map<Path, Settings> files = new LinkedHashMap<>();

    /** Loads files, and the {@code *.toml} of folders in order of name. */
    public SettingsFiles(List<Path> paths) throws IOException {
        for (Path path : paths) {
            for (Path file : Files.isDirectory(path) ? KernelFile.list(path, "[!.]*.toml") : List.of(path)) {
                files.putIfAbsent(file.toAbsolutePath().normalize(), Settings.load(file));
            }
        }
    }

    /** The file that has a top-level key, or empty settings if none has. */
    Settings holding(String key) {
        return holding(key, file -> file);
    }

    Settings table(String key) {
        return holding(key).table(key);
    }

    /** Every {@code [input.NAME]}, by name. */
    Map<String, Settings> inputs() {
        Map<String, Settings> inputs = new LinkedHashMap<>();
        for (Settings file : files.values()) {
            for (String name : inputsOf(file).keys()) {
                inputs.put(name, holding(name, SettingsFiles::inputsOf).table(name));
            }
        }
        return inputs;
    }

    void rejectUnknownKeys() {
        files.values().forEach(Settings::rejectUnknownKeys);
    }

    private static Settings inputsOf(Settings file) {
        if (file.has(INPUT)
                && !(file.isTable(INPUT) && file.table(INPUT).keys().stream().allMatch(file.table(INPUT)::isTable))) {
            throw file.error(INPUT, "needs a name for each input, as in [input.greenhouse], in single brackets.");
        }
        return file.table(INPUT);
    }

    private Settings holding(String key, UnaryOperator<Settings> part) {
        List<Map.Entry<Path, Settings>> holders = files.entrySet().stream()
                .filter(file -> part.apply(file.getValue()).has(key))
                .toList();
        if (holders.size() > 1) {
            throw part.apply(holders.get(1).getValue())
                    .error(key, "is also in " + holders.get(0).getKey() + ". Keep it in one file.");
        }
        return holders.isEmpty() ? Settings.empty() : part.apply(holders.get(0).getValue());
    }
}
