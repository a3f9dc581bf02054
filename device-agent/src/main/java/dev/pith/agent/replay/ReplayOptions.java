package dev.pith.agent.replay;

import dev.pith.io.csv.CsvOptions;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** The agent's flags for a replay, as a picocli mixin. */
public final class ReplayOptions {
    @Option(
            names = "--replay",
            paramLabel = "FILE.csv",
            description = "Send this file instead of readings, and end once every row is acknowledged. May be"
                    + " given several times.")
    private List<Path> files = new ArrayList<>();

    @Mixin
    private CsvOptions csv = new CsvOptions();

    public boolean isWanted() {
        return !files.isEmpty();
    }

    /** Checks every line of every file, so that nothing is sent if one cannot be read. */
    public Replay open() throws IOException {
        return Replay.open(files, csv);
    }
}
